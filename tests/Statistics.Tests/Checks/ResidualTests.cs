using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using Quadrat.Core.Problems;
using Quadrat.Statistics.Checks;
using Quadrat.Statistics.Randomness;
using Quadrat.Statistics.Tests.Fitting;
using Quadrat.Support;

namespace Quadrat.Statistics.Tests.Checks;

public class ResidualTests
{
    private const string Brief = "chains = 2\nmin_ess = 100\nmax_rhat = 1.05";

    /// <summary>Ways to make a response from a row's x and n, with a model that is right for each.</summary>
    private static readonly Dictionary<string, Truth> Truths = new()
    {
        ["line"] = new("y ~ x + f + z", "gaussian", (x, _, random) => x + random.NextNormal()),
        ["curve"] = new("y ~ x + I(x^2)", "gaussian", (x, _, random) => 0.6 * x * x + random.NextNormal()),
        ["wave"] = new("y ~ s(x)", "gaussian", (x, _, random) => Math.Sin(2 * x) + random.NextNormal()),
        ["fan"] = new("y ~ x; sigma ~ x", "gaussian", (x, _, random) => x + Math.Exp(0.4 * x) * random.NextNormal()),
        ["tails"] = new("y ~ x", "student", (x, _, random) => x + StudentT.Sample(random, 0, 1, 4)),
        ["bent tails"] = new("y ~ x + I(x^2)", "student", (x, _, random) => 0.2 * x * x + StudentT.Sample(random, 0, 1, 5)),
        ["skew"] = new("y ~ x", "gamma", (x, _, random) => Gamma.Sample(random, 2, 2 / Math.Exp(0.1 * x))),
        ["counts"] = new("y ~ x + (1 | plot)", "poisson", (x, _, random) => Poisson.Sample(random, Math.Exp(0.5 * x))),
        ["humped counts"] = new("y ~ x + I(x^2)", "poisson", (x, _, random) => Poisson.Sample(random, Math.Exp(2 - 0.3 * x * x))),
        ["clumped"] = new("y ~ x", "negative_binomial", (x, _, random) => Clumped(Math.Exp(1 + 0.5 * x), 1, random)),
        ["zeros"] = new("y ~ x", "zero_inflated_poisson", (x, _, random) =>
            Kept(random) * Poisson.Sample(random, Math.Exp(1 + 0.3 * x))
        ),
        ["clumped zeros"] = new("y ~ x", "zero_inflated_negative_binomial", (x, _, random) =>
            Kept(random) * Clumped(12 + x, 4, random)
        ),
        ["trials"] = new("y | trials(n) ~ x", "beta_binomial", (_, n, random) =>
            Binomial.Sample(random, Beta.Sample(random, 2, 3), n)
        ),
        ["fates"] = new("y ~ x + z", "bernoulli", (x, _, random) => Bernoulli.Sample(random, SpecialFunctions.Logistic(x - 2))),
    };

    public static TheoryData<string> Names => [.. Truths.Keys];

    [Theory]
    [InlineData("curve", "y ~ z + x", "gaussian", "residual trend", "s(x)")]
    [InlineData("humped counts", "y ~ x", "poisson", "residual trend", "s(x)")]
    [InlineData("wave", "y ~ s(x, k = 3)", "gaussian", "residual trend", "larger k")]
    [InlineData("fan", "y ~ x", "gaussian", "uneven spread", "sigma ~ x")]
    [InlineData("tails", "y ~ x", "gaussian", "heavy tails", "student")]
    [InlineData("skew", "y ~ x", "gaussian", "skewed residuals", "gamma")]
    [InlineData("clumped", "y ~ x", "poisson", "overdispersion", "family negative_binomial.")]
    [InlineData("zeros", "y ~ x", "poisson", "too many zeros", "zero_inflated_poisson")]
    [InlineData("clumped zeros", "y ~ x", "negative_binomial", "too many zeros", "zero_inflated_negative_binomial")]
    [InlineData("trials", "y | trials(n) ~ x", "binomial", "overdispersion", "beta_binomial")]
    public void A_wrong_model_is_told_its_cure(string truth, string formula, string family, string rule, string cure)
    {
        using var bench = Run(truth, formula, family, rows: 500, seed: 1);
        var finding = Assert.Single(Warnings(bench));
        Assert.Equal(rule, finding.Rule);
        Assert.Contains(cure, finding.Message);
    }

    [Theory]
    [Trait("Category", "Long")]
    [MemberData(nameof(Names))]
    public void A_right_model_has_standard_normal_residuals_and_no_warning(string truth)
    {
        using var bench = Run(truth, Truths[truth].Formula, Truths[truth].Family, rows: 300, seed: 1);
        var residuals = bench["fit-m.residuals"].Numbers(".residual");
        Assert.Empty(Warnings(bench));
        Assert.Equal(0, residuals.Mean(), 0.2);
        Assert.Equal(1, residuals.StandardDeviation(), 0.15);
    }

    [Fact]
    public void A_slight_trend_does_not_hide_heavy_tails()
    {
        using var bench = Run("bent tails", "y ~ x", "gaussian", rows: 2500, seed: 1);
        Assert.Equal(["residual trend", "heavy tails"], Warnings(bench).Select(finding => finding.Rule));
    }

    [Fact]
    public void A_missing_interaction_shows_along_the_fitted_mean()
    {
        var random = new RandomStream(1);
        var rows = Plots.Simulate(300);
        var x = rows.Numbers("x");
        var z = rows.Numbers("z");
        rows = rows.WithResponse(row => x[row] * z[row] + random.NextNormal());
        using var bench = Plots.Bench(rows).Run(Plots.Fit("y ~ x + z", more: Brief, draws: 200));
        Assert.Contains(Warnings(bench), finding => finding.Message.Contains("rise and fall along the fitted mean"));
    }

    [Fact]
    public void Many_levels_without_effects_are_no_trend()
    {
        var random = new RandomStream(1);
        var rows = Plots.Simulate(120, plots: 60).WithResponse(_ => random.NextNormal());
        using var bench = Plots.Bench(rows).Run(Plots.Fit("y ~ plot", more: Brief, draws: 200));
        Assert.DoesNotContain(bench.Findings, finding => finding.Severity != Severity.Note);
    }

    [Fact]
    public void A_gaussian_residual_is_the_error_over_sigma()
    {
        using var bench = Run("line", "y ~ x", "gaussian", rows: 50, seed: 1);
        var rows = bench["fit-m.residuals"];
        var sigma = bench["fit-m.draws"].Numbers("sigma")[0];
        foreach (var (y, fitted, residual) in rows.Numbers("y").Zip(rows.Numbers(".fitted"), rows.Numbers(".residual")))
        {
            Assert.Equal((y - fitted) / sigma, residual, 1e-6);
        }
    }

    [Fact]
    public void Bins_hold_every_row_once_and_keep_ties_together()
    {
        var random = new RandomStream(1);
        for (var trial = 0; trial < 100; trial++)
        {
            var distinct = random.Next(1, 40);
            var values = Enumerable.Range(0, random.Next(1, 300)).Select(_ => (double)random.Next(distinct)).ToArray();
            var bins = RowBins.OfNumbers(values).Rows;
            Assert.Equal(Enumerable.Range(0, values.Length), bins.SelectMany(rows => rows).Order());
            Assert.All(bins.Zip(bins.Skip(1)), pair => Assert.True(values[pair.First[^1]] < values[pair.Second[0]]));
        }
    }

    [Fact]
    [Trait("Category", "Long")]
    public void Right_models_raise_an_alarm_less_than_once_in_a_hundred()
    {
        var alarms = new List<string>();
        var fits = 0;
        foreach (var (name, truth) in Truths)
        {
            for (var seed = 0; seed < 40; seed++, fits++)
            {
                using var bench = Run(name, truth.Formula, truth.Family, rows: seed % 2 == 0 ? 40 : 250, (ulong)seed);
                alarms.AddRange(Warnings(bench).Select(finding => $"{name}: {finding.Rule}"));
            }
        }

        TestContext.Current.SendDiagnosticMessage($"{alarms.Count} of {fits} raised an alarm: {string.Join("; ", alarms)}");
        Assert.InRange(alarms.Count, 0, fits / 100);
    }

    private static IEnumerable<Finding> Warnings(StageBench bench) =>
        bench.Findings.Where(finding => finding.Severity == Severity.Warning);

    private static StageBench Run(string truth, string formula, string family, int rows, ulong seed)
    {
        var random = new RandomStream(seed);
        var table = Plots.Simulate(rows);
        var x = table.Numbers("x");
        var n = table.Numbers("n");
        table = table.WithResponse(row => Truths[truth].Response(x[row], (int)n[row], random));
        return Plots.Bench(table).Run(Plots.Fit(formula, family, Brief, draws: 200));
    }

    private static int Clumped(double mean, double shape, RandomStream random) =>
        Poisson.Sample(random, Gamma.Sample(random, shape, shape / mean));

    private static int Kept(RandomStream random) => random.NextDouble() < 0.3 ? 0 : 1;

    private sealed record Truth(string Formula, string Family, Func<double, int, RandomStream, double> Response);
}
