using System.Numerics.Tensors;
using Quadrat.Analyses.Projection.Kernels;
using Quadrat.Analyses.Projection.Terms;
using Quadrat.Core.Problems;

namespace Quadrat.Analyses.Projection.Demography;

/// <summary>
/// Where a density-dependent population settles in the typical year. It is found by following the population, so an equilibrium
/// that is not stable is never given.
/// </summary>
/// <param name="Population">The numbers at the equilibrium, or else the last that were reached.</param>
/// <param name="Problem">Why there is no equilibrium; null if there is one, which may be extinction.</param>
internal sealed record Equilibrium(double[] Population, string? Problem = null)
{
    private const int MostYears = 20_000;
    private const int Window = 250;
    private const double Tolerance = 1e-8;
    private const double Unbounded = 1e18;
    private const int WindowsOfCycles = 3;

    // A population that declines when it is rare may yet persist when it is common (an Allee effect).
    private static readonly double[] LargerNumbers = [1e2, 1e4, 1e6];

    // Where numbers are densities, such as plants to the square centimetre, one individual may be far too many.
    private static readonly double[] SmallerNumbers = [1e-3, 1e-6];

    private bool HasOvershot { get; init; }

    public bool IsExtinct => Problem is null && Population.Sum() == 0;

    /// <param name="shares">The structure to start from.</param>
    /// <param name="lambda">The growth rate at zero density.</param>
    public static Equilibrium Find(ClassLayout layout, Route[] routes, RateValues typical, double[] shares, double lambda)
    {
        var first = StartingWith(1);
        if (first.HasOvershot)
        {
            return SmallerNumbers.Select(StartingWith).FirstOrDefault(attempt => !attempt.HasOvershot, first);
        }

        return first.IsExtinct
            ? LargerNumbers.Select(StartingWith).FirstOrDefault(attempt => attempt is { Problem: null, IsExtinct: false }, first)
            : first;

        Equilibrium StartingWith(double number) =>
            Follow(layout, routes, typical, Array.ConvertAll(shares, share => share * number), lambda);
    }

    /// <summary>The population a year on, with its rates taken at its own density.</summary>
    public static double[] NextYear(ClassLayout layout, Route[] routes, RateValues year, double[] population)
    {
        var crowded = year.Among(population);
        var next = new Kernel<double>(layout, [routes], crowded).Project([population])[0];
        crowded.ReleaseMatrices();
        return next;
    }

    private static Equilibrium Follow(ClassLayout layout, Route[] routes, RateValues typical, double[] population, double lambda)
    {
        List<double> totals = [population.Sum()];
        var windowsUndamped = 0;
        for (var year = 1; year <= MostYears; year++)
        {
            double[] next;
            try
            {
                next = NextYear(layout, routes, typical, population);
            }
            catch (PipelineException mistake)
            {
                var problem = $"a rate leaves its bounds as numbers change ({mistake.Message.TrimEnd('.')})";
                return new(population, problem) { HasOvershot = true };
            }

            totals.Add(TensorPrimitives.Sum<double>(next));
            if (!(totals[^1] < Unbounded))
            {
                return new(population, "numbers grow without bound");
            }

            if (IsDyingOut(totals, lambda))
            {
                return lambda > 1
                    ? new(population, "numbers overshoot and crash") { HasOvershot = true }
                    : new(new double[next.Length]);
            }

            if (layout.States.All(state => HasSettled(state, population, next, totals[^1])))
            {
                return new(next);
            }

            if (year % Window == 0 && year > Window && IsUndamped(totals))
            {
                windowsUndamped++;
            }

            if (windowsUndamped == WindowsOfCycles)
            {
                return new(
                    next,
                    $"numbers cycle or fluctuate, between about {totals[^Window..].Min():G3} and {totals[^Window..].Max():G3}"
                );
            }

            population = next;
        }

        // Numbers whose gains are dwindling are on their way to an equilibrium, however slowly.
        var gain = totals[^1] - totals[^(Window + 1)];
        var gainBefore = totals[^(Window + 1)] - totals[^(2 * Window + 1)];
        var isRising = gain > 0.01 * totals[^Window] && gain > 0.999 * gainBefore;
        return new(population, isRising ? "numbers grow without bound" : $"numbers have not settled after {MostYears} years");
    }

    /// <summary>
    /// Once a population has declined for a while at its rate at zero density, density no longer matters to it.
    /// </summary>
    private static bool IsDyingOut(List<double> totals, double lambda)
    {
        const int years = 20;
        if (totals[^1] < (lambda > 1 ? 1e-200 : 1e-12))
        {
            return true;
        }

        return lambda < 1
            && totals.Count > years
            && Enumerable.Range(1, years).All(ago => Math.Abs(totals[^ago] / totals[^(ago + 1)] - lambda) < 0.02 * (1 - lambda));
    }

    private static bool HasSettled(StateClasses state, double[] now, double[] next, double total) =>
        TensorPrimitives.Distance<double>(state.Of(now), state.Of(next))
        <= Tolerance * (TensorPrimitives.Norm<double>(state.Of(next)) + 1e-10 * total);

    /// <summary>
    /// Whether numbers rose and fell in the last window as widely as in the one before, and about the same level.
    /// </summary>
    private static bool IsUndamped(List<double> totals)
    {
        var last = totals[^Window..];
        var before = totals[^(2 * Window)..^Window];
        var turns = Enumerable.Range(1, Window - 2).Count(i => (last[i] - last[i - 1]) * (last[i + 1] - last[i]) < 0);
        var width = Math.Log(last.Max() / last.Min());
        return turns >= 3
            && width >= 0.999 * Math.Log(before.Max() / before.Min())
            && Math.Abs(Math.Log(last.Max() / before.Max())) < 0.2 * width;
    }
}
