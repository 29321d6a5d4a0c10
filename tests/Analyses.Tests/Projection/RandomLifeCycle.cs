using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using Quadrat.Statistics.Randomness;

namespace Quadrat.Analyses.Tests.Projection;

/// <summary>
/// A seeded life cycle twice over: as a stage's settings, and as dense matrices that are filled a cell at a time from the
/// definitions of states and transitions.
/// </summary>
internal sealed class RandomLifeCycle
{
    private readonly RandomStream _random;
    private readonly List<Step> _steps = [];

    public RandomLifeCycle(int seed)
    {
        _random = new RandomStream(1, seed);
        var count = 1 + _random.Next(4);
        for (var index = 0; index < count; index++)
        {
            var bins = _random.Next(3) == 0 ? 0 : 7 + 2 * _random.Next(2);
            var ages = _random.Next(3) == 0 ? 2 + _random.Next(2) : 0;
            States.Add(new State($"s{index}", bins, ages, States.Sum(state => state.Count)));
        }

        // A ring through every state and a loop on each keep the matrix primitive. The rest is left to chance.
        foreach (var (index, state) in States.Index())
        {
            Add(state, States[(index + 1) % count], isBirth: index + 1 == count);
            Add(state, state, isBirth: false);
            Add(state, States[_random.Next(count)], isBirth: _random.Next(2) == 0);
        }
    }

    /// <summary>The named rates: two that are amounts, and one that enters only sizes.</summary>
    public static string[] Rates { get; } = ["vigour", "crop", "gain"];

    public List<State> States { get; } = [];

    public int Length => States.Sum(state => state.Count);

    public string Settings =>
        string.Concat(States.Select(state => state.Setting))
        + "rates = { vigour = \"0.9 + 0.1 * rain\", crop = \"vigour * exp(rain)\", gain = \"1.2 + 0.5 * rain\" }\n"
        + Written.Transitions(_steps.Select(step => step.Text));

    /// <param name="scaled">A rate to multiply by <paramref name="factor"/>.</param>
    public (Matrix<double> U, Matrix<double> F) Dense(double rain, string scaled = "", double factor = 1)
    {
        var vigour = (0.9 + 0.1 * rain) * (scaled == "vigour" ? factor : 1);
        var crop = vigour * Math.Exp(rain) * (scaled == "crop" ? factor : 1);
        var gain = (1.2 + 0.5 * rain) * (scaled == "gain" ? factor : 1);
        var u = Matrix<double>.Build.Dense(Length, Length);
        var f = u.Clone();
        foreach (var step in _steps)
        {
            for (var index = 0; index < step.From.Count; index++)
            {
                var age = index / step.From.Width;
                var size = step.From.Bins == 0 ? 0 : (index % step.From.Width + 0.5) * 10 / step.From.Bins;
                var isOlder = !step.IsBirth && step.From.Ages > 0 && !step.ResetsAge;
                var first = step.To.Start + step.To.Width * (isOlder ? Math.Min(age + 1, Math.Max(step.To.Ages, 1) - 1) : 0);
                var amount = (step.IsBirth ? crop : vigour) * step.Amount(size, age);
                foreach (var (bin, share) in step.Shares(size, age, gain).Index())
                {
                    (step.IsBirth ? f : u)[first + bin, step.From.Start + index] += amount * share;
                }
            }
        }

        return (u, f);
    }

    private static double[] Binned(Func<double, double> cdf, int bins, string ends)
    {
        var edges = Enumerable.Range(0, bins + 1).Select(edge => cdf(10.0 * edge / bins)).ToArray();
        if (ends == "keep")
        {
            edges[0] = 0;
            edges[^1] = 1;
        }

        var total = ends == "truncate" ? edges[^1] - edges[0] : 1;
        return [.. edges.Zip(edges.Skip(1), (below, above) => (above - below) / total)];
    }

    private double Between(double low, double high) => Math.Round(low + (high - low) * _random.NextDouble(), 3);

    private void Add(State from, State to, bool isBirth)
    {
        var size = from.Bins > 0 ? "size" : "0";
        var age = from.Ages > 0 ? "age" : "0";
        var most = isBirth ? Between(0.5, 30) : 0.33;
        var odds = Between(-1, 1);
        var slope = Between(0, 0.3);
        var resetsAge = to.Ages > 0 && _random.Next(4) == 0;
        var (sizeText, shares) = to.Bins == 0 ? ("", (_, _, _) => [1]) : SizeOf(from, to, size, age);
        var more = string.Join(", ", new[] { sizeText, resetsAge ? "age = 0" : "" }.Where(part => part != ""));
        var amount = $"{(isBirth ? "crop" : "vigour")} * {most} * plogis({odds} + {slope} * {size} - 0.2 * {age})";
        var text = isBirth
            ? Written.Produce(from.Name, to.Name, amount, more)
            : Written.Survive(from.Name, to.Name, amount, more);
        _steps.Add(
            new(
                from,
                to,
                isBirth,
                resetsAge,
                text,
                (x, a) => most * SpecialFunctions.Logistic(odds + slope * x - 0.2 * a),
                shares
            )
        );
    }

    private (string, Func<double, int, double, double[]>) SizeOf(State from, State to, string size, string age)
    {
        var ends = new[] { "keep", "truncate", "lose" }[_random.Next(3)];
        var slope = _random.Next(3) == 0 ? 0 : Between(0.3, 0.9);
        var follows = slope == 0 ? "0" : $"{slope} * {size}";
        var spread = Between(0.6, 1.5);
        return _random.Next(from.Bins == to.Bins ? 7 : 6) switch
        {
            0 or 1 => Of($"normal(gain + {follows} + 0.3 * {age}, {spread})", (y, x, a, g) =>
                Normal.CDF(g + x + 0.3 * a, spread, y)
            ),
            2 => Of($"{follows} + lognormal(log(gain), 0.5)", (y, x, _, g) => y > x ? LogNormal.CDF(Math.Log(g), 0.5, y - x) : 0),
            3 => Of($"student_t(4, gain + {follows}, {spread})", (y, x, _, g) => StudentT.CDF(g + x, spread, 4, y)),
            4 => Of($"3 + {follows} - gamma(3, 2 * gain)", (y, x, _, g) => y < 3 + x ? 1 - Gamma.CDF(3, 2 * g, 3 + x - y) : 1),
            5 => Of($"exp(normal(log(gain + {follows}), 0.4))", (y, x, _, g) =>
                y > 0 ? LogNormal.CDF(Math.Log(g + x), 0.4, y) : 0
            ),
            _ => ("size = \"same\"", (x, _, _) => Binned(y => y > x ? 1 : 0, to.Bins, "keep")),
        };

        (string, Func<double, int, double, double[]>) Of(string text, Func<double, double, int, double, double> cdf) =>
            (Written.Size(text, ends), (x, a, gain) => Binned(y => cdf(y, slope * x, a, gain), to.Bins, ends));
    }

    /// <summary>No bins stands for no size, and no ages for none kept.</summary>
    internal sealed record State(string Name, int Bins, int Ages, int Start)
    {
        public int Width => Math.Max(Bins, 1);

        public int Count => Width * Math.Max(Ages, 1);

        public string Setting =>
            (Bins == 0 && Ages == 0 ? $"states.{Name} = {{}}\n" : "")
            + (Bins > 0 ? $"states.{Name}.mesh = {Bins}\nstates.{Name}.size_range = [0, 10]\n" : "")
            + (Ages > 0 ? $"states.{Name}.ages = {Ages}\n" : "");
    }

    private sealed record Step(
        State From,
        State To,
        bool IsBirth,
        bool ResetsAge,
        string Text,
        Func<double, int, double> Amount,
        Func<double, int, double, double[]> Shares
    );
}
