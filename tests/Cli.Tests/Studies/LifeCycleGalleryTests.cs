using System.Text.RegularExpressions;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using Quadrat.Statistics.Randomness;
using Quadrat.Support;
using static MathNet.Numerics.SpecialFunctions;

namespace Quadrat.Cli.Tests.Studies;

/// <summary>
/// Each pipeline of the manual's gallery, on a simulated census, against the dense matrix of the rates that it was simulated
/// from.
/// </summary>
public partial class LifeCycleGalleryTests
{
    private const string ShortChains = "[defaults.fit]\nchains = 2\ndraws = 300\nmin_ess = 50\nmax_rhat = 1.1";
    private const int Rows = 1500;
    private const int Bins = 32;
    private const double Width = 8.0 / Bins;

    private readonly RandomStream _random = new(1);

    [Fact]
    public void The_stage_matrix()
    {
        string[] fates = ["small", "medium", "large", "dead"];
        double[][] chances =
        [
            [0.3, 0.25, 0.05, 0.4],
            [0.1, 0.4, 0.3, 0.2],
            [0.05, 0.15, 0.7, 0.1],
        ];
        double[] seedlings = [0, 0.2, 0.9];
        var census = Census("stage,fate,seedlings", () =>
        {
            var stage = _random.Next(3);
            return
            [
                fates[stage],
                fates[Categorical.Sample(_random, chances[stage])],
                stage == 0 ? 0 : Poisson.Sample(_random, seedlings[stage]),
            ];
        });
        var matrix = Matrix<double>.Build.Dense(3, 3, (to, from) => chances[from][to] + (to == 0 ? seedlings[from] : 0));

        AssertRecovers(matrix, 0, "plants", census, "matrix");
    }

    [Fact]
    public void The_orchid_with_dormancy()
    {
        var census = Census("size,flowered,survived,slept,size_next", () =>
        {
            var size = AnySize();
            var flowered = Trial(Flowering(size));
            var survived = Trial(Survival(size));
            var slept = Trial(0.1);
            var next = Normal.Sample(_random, NextSize(size) - 0.3 * flowered, 0.4);
            return [size, flowered, survived, survived == 1 ? slept : null, survived == 1 && slept == 0 ? next : null];
        });
        const int dormant = Bins;
        const int protocorm = Bins + 1;
        double Grows(int to, double size) => Arrives(to, NextSize(size) - 0.3 * Flowering(size), 0.4);
        double Entry(int to, int from) =>
            (to, from) switch
            {
                _ when to < Bins && from < Bins => Survival(SizeOf(from)) * 0.9 * Grows(to, SizeOf(from)),
                (dormant, < Bins) => Survival(SizeOf(from)) * 0.1,
                (protocorm, < Bins) => Flowering(SizeOf(from)) * 30,
                (_, dormant) when to < Bins => Arrives(to, 4, 0.8),
                (_, protocorm) when to < Bins => 0.02 * Arrives(to, 2, 0.5),
                _ => 0,
            };

        var matrix = Matrix<double>.Build.Dense(Bins + 2, Bins + 2, Entry);
        AssertRecovers(matrix, 1, "plants", census, "kernel-survive");
    }

    [Fact]
    public void The_monocarp()
    {
        var census = Census("size,flowered,seeds,survived,size_next", () =>
        {
            var size = AnySize();
            var survived = Trial(Survival(size));
            return Trial(Flowering(size)) == 1
                ? [size, 1, LogNormal.Sample(_random, 2 + 0.6 * size, 0.7), null, null]
                : [size, 0, null, survived, survived == 1 ? Normal.Sample(_random, NextSize(size), 0.4) : null];
        });
        var matrix = Matrix<double>.Build.Dense(Bins, Bins, (to, from) =>
        {
            var size = SizeOf(from);
            var seeds = Math.Exp(2 + 0.6 * size + 0.7 * 0.7 / 2);
            return (1 - Flowering(size)) * Survival(size) * Arrives(to, NextSize(size), 0.4)
                + Flowering(size) * seeds * 0.03 * Arrives(to, 2, 0.5);
        });

        var report = AssertRecovers(matrix, 2, "plants", census, "kernel-produce");

        Assert.Contains("Numbers settle at", report);
    }

    [Fact]
    public void The_animal_by_age_and_size()
    {
        const int ages = 12;
        var census = Census("age,size,survived,size_next,lambed,lamb_size", () =>
        {
            var age = _random.Next(ages);
            var size = AnySize();
            var next = Normal.Sample(_random, NextSize(size), 0.4);
            var lambed = Trial(Logistic(size - 3));
            double? lamb = lambed == 1 ? Normal.Sample(_random, 1.5 + 0.2 * size, 0.4) : null;
            return Trial(Alive(size, age)) == 1 ? [age, size, 1, next, lambed, lamb] : [age, size, 0, null, null, null];
        });
        var matrix = Matrix<double>.Build.Dense(ages * Bins, ages * Bins, (to, from) =>
        {
            var size = SizeOf(from % Bins);
            var older = to / Bins == Math.Min(from / Bins + 1, ages - 1) ? Arrives(to % Bins, NextSize(size), 0.4) : 0;
            var born = to < Bins ? Logistic(size - 3) / 2 * Arrives(to, 1.5 + 0.2 * size, 0.4) : 0;
            return Alive(size, from / Bins) * (older + born);
        });

        var report = AssertRecovers(matrix, 3, "ewes", census, "rates-by-size-and-age");

        Assert.Contains("The scenario harvest changes λ by −", report);

        static double Alive(double size, int age) => Logistic(0.5 + 0.6 * size - 0.25 * age);
    }

    /// <returns>The report.</returns>
    private static string AssertRecovers(Matrix<double> truth, int example, string file, string census, string figure)
    {
        using var workspace = new TestWorkspace();
        var page = File.ReadAllText(Repository.PathOf("docs/life-cycles.md"));
        var toml = TomlBlock().Matches(page)[example].Groups[1].Value;
        workspace.Write("pipelines/own.toml", toml.Replace("[defaults.fit]", ShortChains));
        workspace.Write($"data/raw/own/{file}.csv", census);

        workspace.Run("own");

        var settled = Enumerable.Range(0, 200).Aggregate(truth.RowSums(), (population, _) => (truth * population).Normalize(1));
        var lambda = workspace.Quadrat("query", "--json", "SELECT mean, sd FROM own_projection").Json["rows"]![0]!;
        Assert.Equal((truth * settled).Sum(), (double)lambda["mean"]!, 3 * (double)lambda["sd"]!);
        Assert.InRange((double)lambda["sd"]!, 0.001, 0.03);
        var report = workspace.Read("reports/own/report.md");
        Assert.All(["life-cycle", figure], name =>
            Assert.Contains("<svg", workspace.Read($"reports/own/figures/projection-{name}.svg"))
        );
        Assert.DoesNotMatch("(?i)partner|seed bank|undefined|Check this|†", report);
        return report;
    }

    private static double Survival(double size) => Logistic(0.2 + 0.4 * size);

    private static double Flowering(double size) => Logistic(-6 + 1.3 * size);

    private static double NextSize(double size) => 1.3 + 0.75 * size;

    private static double SizeOf(int bin) => (bin + 0.5) * Width;

    /// <summary>By the midpoint rule on the density, which shares nothing with the product's kernel.</summary>
    private static double Arrives(int bin, double mean, double sd) => Width * Normal.PDF(mean, sd, SizeOf(bin));

    private static string Census(string header, Func<object?[]> row) =>
        string.Join('\n', Enumerable.Range(0, Rows).Select(_ => string.Join(',', row())).Prepend(header)) + "\n";

    [GeneratedRegex("```toml\r?\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex TomlBlock();

    private double AnySize() => Math.Round(0.5 + 6.5 * _random.NextDouble(), 1);

    private int Trial(double chance) => _random.NextDouble() < chance ? 1 : 0;
}
