using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using Quadrat.Analyses.Predictions;
using Quadrat.Core.Problems;
using Quadrat.Core.Tables;
using Quadrat.Statistics.Comparison;
using Quadrat.Statistics.Fitting;
using Quadrat.Statistics.Randomness;
using Quadrat.Support;

namespace Quadrat.Analyses.Tests.Predictions;

/// <summary>
/// Each kind of response, simulated here and fitted with its right model, goes through everything that reads a fit.
/// </summary>
public class EveryFamilyTests
{
    private const int RowCount = 240;

    /// <summary>Each response is made from η = x, which lies between 0 and 2, and has a mean that rises with it.</summary>
    private static readonly Dictionary<string, Case> Cases = new()
    {
        ["gaussian"] = new((x, r) => x + r.NextNormal()),
        ["student"] = new((x, r) => StudentT.Sample(r, x, 1, 5)),
        ["skew_normal"] = new((x, r) => x + Math.Abs(r.NextNormal()) + 0.4 * r.NextNormal()),
        ["sinh_arcsinh"] = new((x, r) => x + Math.Sinh(Math.Asinh(r.NextNormal()) + 0.5)),
        ["bernoulli"] = new((x, r) => Bernoulli.Sample(r, Chance(x))),
        ["binomial"] = new((x, r) => Binomial.Sample(r, Chance(x), 10), "y | trials(n) ~ x"),
        ["beta_binomial"] = new((x, r) => Binomial.Sample(r, Share(x, r), 10), "y | trials(n) ~ x"),
        ["beta"] = new(Share),
        ["poisson"] = new(Count),
        ["negative_binomial"] = new(Clumped),
        ["exponential"] = new((x, r) => Exponential.Sample(r, Math.Exp(-x))),
        ["gamma"] = new(Amount),
        ["lognormal"] = new((x, r) => LogNormal.Sample(r, x, 0.5)),
        ["weibull"] = new((x, r) => Weibull.Sample(r, 2, Math.Exp(x))),
        ["truncated_poisson"] = new((x, r) => Above(0, () => Count(x, r))),
        ["truncated_negative_binomial"] = new((x, r) => Above(0, () => Clumped(x, r))),
        ["zero_inflated_poisson"] = new((x, r) => Kept(r) * Count(x, r)),
        ["zero_inflated_negative_binomial"] = new((x, r) => Kept(r) * Clumped(x, r)),
        ["zero_inflated_binomial"] = new((x, r) => Kept(r) * Binomial.Sample(r, Chance(x), 10), "y | trials(n) ~ x"),
        ["zero_inflated_beta"] = new((x, r) => Kept(r) * Share(x, r)),
        ["hurdle_poisson"] = new((x, r) => Kept(r) * Above(0, () => Count(x, r))),
        ["hurdle_negative_binomial"] = new((x, r) => Kept(r) * Above(0, () => Clumped(x, r))),
        ["hurdle_gamma"] = new((x, r) => Kept(r) * Amount(x, r)),
        ["hurdle_lognormal"] = new((x, r) => Kept(r) * LogNormal.Sample(r, x, 0.5)),
        ["cumulative"] = new(Score) { HasCategories = true },
        ["categorical"] = new((x, r) => 1 + Categorical.Sample(r, [1, Math.Exp(x - 1), Math.Exp(2 * x - 2)]))
        {
            HasCategories = true,
        },
        ["weibull censored"] = new((x, r) => Weibull.Sample(r, 2, Math.Exp(x)), "limited | cens(is_limited) ~ x"),
        ["gaussian truncated"] = new((x, r) => Above(0.5, () => x + r.NextNormal()), "y | trunc(lb = 0.5) ~ x"),
        ["gaussian with errors"] = new((x, r) => x + 0.7 * r.NextNormal(), "y | se(error) ~ x"),
        ["poisson smooth"] = new((x, r) => Count(x + 0.5 * Math.Sin(Math.PI * 2 * x), r), "y ~ s(x)"),
        ["gaussian polynomial"] = new((x, r) => x * x + r.NextNormal(), "y ~ poly(x, 2)"),
        ["poisson weighted"] = new(Count, "y | weights(weight) ~ x"),
    };

    /// <summary>These are in the ordinary suite; the others are left to the long run.</summary>
    private static readonly string[] Usual = ["hurdle_gamma", "cumulative", "weibull censored"];

    public static TheoryData<string> UsualNames => [.. Usual];

    public static TheoryData<string> OtherNames => [.. Cases.Keys.Except(Usual)];

    [Theory]
    [MemberData(nameof(UsualNames))]
    public void A_right_model_is_predicted_compared_and_checked(string name)
    {
        var own = Cases[name];
        var rows = Simulate(own);
        using var bench = new StageBench(new FitKind(), new CompareKind(), new PredictKind()).Given("rows", rows);
        bench.Run(Pipeline(name.Split(' ')[0], own));
        var warnings = bench.Findings.Where(finding => finding.Severity != Severity.Note);
        Assert.All(warnings, warning => Assert.Contains("fit-null", warning.Message));

        // The average prediction is the mean response before any censoring, and in each trial.
        var y = rows.Numbers("y");
        var observed = own.HasCategories ? [.. y.Select(score => score == 3 ? 1.0 : 0)] : y;
        var trials = own.Formula.Contains("trials") ? 10 : 1;
        var standardError = observed.StandardDeviation() / Math.Sqrt(RowCount);
        Assert.Equal(observed.Mean(), trials * bench.Results["average.q"], 2 * standardError);

        Assert.True(bench.Results["looic.m"] < bench.Results["looic.null"] - 6, "LOO prefers the model with the true slope.");
        Assert.Equal(bench.Results["looic.m"], bench.Results["kfoldic.m"], 15.0);
        Assert.All(bench["fit-m.check"].Numbers("p").Take(2), share => Assert.InRange(share, 0.02, 0.98));

        var residuals = bench["fit-m.residuals"].Numbers(".residual");
        Assert.Equal(0, residuals.Mean(), 0.25);
        Assert.Equal(1, residuals.StandardDeviation(), 0.17);

        var curves = bench["fit-m.curves"];
        var curve = curves.Where(row => !own.HasCategories || curves["series"].Text(row) == "3").Numbers("mean");
        Assert.Equal(bench["ends"].Numbers("mean")[0], curve[0], 0.2 * bench["ends"].Numbers("sd")[0]);
        Assert.Equal(bench["ends"].Numbers("mean")[1], curve[^1], 0.2 * bench["ends"].Numbers("sd")[1]);
        Assert.True(bench["ends.contrasts"].Numbers("lower")[0] > 0, "The mean rises with x.");
    }

    [Theory]
    [Trait("Category", "Long")]
    [MemberData(nameof(OtherNames))]
    public void So_is_that_of_every_other_family(string name) => A_right_model_is_predicted_compared_and_checked(name);

    private static string Pipeline(string family, Case own) =>
        $$"""
            [defaults.fit]
            data = "rows"
            family = "{{family}}"
            chains = 2
            warmup = 150
            draws = 400
            min_ess = 100
            max_rhat = 1.05
            [defaults.predict]
            fit = "fit-m"
            quantities = { q = "{{(own.HasCategories ? "p.3" : "mean")}}" }
            [stage.fit-m]
            kind = "fit"
            formula = "{{own.Formula}}"
            [stage.fit-null]
            kind = "fit"
            formula = "{{own.Formula.Split('~')[0]}} ~ 1"
            [stage.compare]
            kind = "compare"
            fits = ["fit-m", "fit-null"]
            criterion = "kfold"
            folds = 4
            [stage.average]
            kind = "predict"
            average = true
            [stage.ends]
            kind = "predict"
            grid = { x = [0, 2] }
            contrast = "x"
            """;

    private static Table Simulate(Case own)
    {
        const double Limit = 3;
        var random = new RandomStream(7);
        var rows = new TableBuilder("x", "y", "n", "limited", "is_limited", "error", "weight");
        for (var row = 0; row < RowCount; row++)
        {
            var x = row % 41 / 20.0;
            var y = own.Response(x, random);
            rows.Add(x, y, 10, Math.Min(y, Limit), y > Limit, 0.7, row % 3 == 0 ? 0.5 : 1.0);
        }

        return rows.Build();
    }

    private static double Chance(double x) => SpecialFunctions.Logistic(1.5 * x - 1.5);

    private static double Share(double x, RandomStream random) => Beta.Sample(random, 6 * Chance(x), 6 * (1 - Chance(x)));

    private static double Count(double x, RandomStream random) => Poisson.Sample(random, Math.Exp(x + 0.5));

    private static double Amount(double x, RandomStream random) => Gamma.Sample(random, 3, 3 * Math.Exp(-x));

    private static double Clumped(double x, RandomStream random) => Poisson.Sample(random, 2 * Amount(x, random));

    private static double Kept(RandomStream random) => random.NextDouble() < 0.3 ? 0 : 1;

    private static double Score(double x, RandomStream random) =>
        (2 * x + SpecialFunctions.Logit(random.NextDouble())) switch
        {
            < 1 => 1,
            < 2.5 => 2,
            _ => 3,
        };

    private static double Above(double limit, Func<double> draw) =>
        Generate.RepeatSequence(0).Select(_ => draw()).First(y => y > limit);

    private sealed record Case(Func<double, RandomStream, double> Response, string Formula = "y ~ x")
    {
        public bool HasCategories { get; init; }
    }
}
