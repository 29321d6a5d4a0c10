using MathNet.Numerics.Distributions;
using Quadrat.Core.Configuration;
using Quadrat.Core.Stages;
using Quadrat.Core.Tables;
using Quadrat.Statistics.Designs;
using Quadrat.Statistics.Families;
using Quadrat.Statistics.Formulas;
using Quadrat.Statistics.Models;
using Quadrat.Statistics.Posterior;
using Quadrat.Statistics.Priors;
using Quadrat.Statistics.Randomness;
using Quadrat.Statistics.Sampling;

namespace Quadrat.Statistics.Tests.Fitting;

/// <summary>
/// Simulation-based calibration (Talts and others, 2018): if values are drawn from the prior and data from them, each value's
/// rank among the posterior's draws is uniform. The likelihood is ranked too, since without it a sampler that ignored the data
/// would pass.
/// </summary>
[Trait("Category", "Long")]
public class CalibrationTests
{
    private const int Replicates = 400;
    private const int Bins = 10;
    private const int RankedDraws = 99;

    private static readonly Table Rows = Plots.Simulate(120, plots: 8).With(Plots.Numbers("row", 120, row => row));
    private static readonly SamplerSettings Sampler = new(Chains: 2, Warmup: 200, Draws: 400);

    private readonly RandomStream _random = new(15);

    [Fact]
    public void A_zero_inflated_mixed_model_is_calibrated() =>
        AssertCalibrated(
            "zero_inflated_negative_binomial",
            ["y ~ x + (1 | plot)", "zi ~ f"],
            new()
            {
                ["intercept"] = "normal(1, 0.5)",
                ["x"] = "normal(0, 0.3)",
                ["logit_zi.intercept"] = "normal(-1, 1)",
                ["logit_zi.b"] = "normal(0, 1)",
                ["shape"] = "lognormal(1, 0.7)",
                ["sd.plot.intercept"] = "exponential(3)",
            },
            scale: "sd.plot.intercept"
        );

    [Fact]
    public void Counts_with_an_effect_for_each_row_are_calibrated() =>
        AssertCalibrated(
            "poisson",
            ["y ~ x + (1 | row)"],
            new()
            {
                ["intercept"] = "normal(0.5, 0.5)",
                ["x"] = "normal(0, 0.3)",
                ["sd.row.intercept"] = "lognormal(-0.5, 0.3)",
            },
            scale: "sd.row.intercept"
        );

    [Fact]
    public void A_smooth_is_calibrated() =>
        AssertCalibrated(
            "gaussian",
            ["y ~ s(x)"],
            new()
            {
                ["intercept"] = "normal(0, 1)",
                ["s(x).linear"] = "normal(0, 1)",
                ["sigma"] = "lognormal(-1, 0.5)",
                ["sds.s(x)"] = "exponential(1)",
            },
            scale: "sds.s(x)"
        );

    private static ModelPosterior PosteriorOf(ModelDesign design, Table rows, Dictionary<string, string> priors)
    {
        var section = Setting.EmptySection(1);
        foreach (var (term, prior) in priors)
        {
            section.Entries![term] = new Setting(prior, 1);
        }

        var settings = new PriorSettings(new Settings(section, "", new Mistakes("")));
        return ModelPosterior.Of(design, rows, new ModelPriors(settings, design, rows));
    }

    /// <param name="scale">The term that is the standard deviation of every value without a prior of its own.</param>
    private void AssertCalibrated(string family, string[] formulas, Dictionary<string, string> priors, string scale)
    {
        var formula = new ModelFormula(formulas, Family.Named(family), constants: new(Rows));
        var design = new ModelDesign(formula, new Dictionary<string, string[]> { ["f"] = ["a", "b"] });
        string[] names = [.. new ValueLayout(design, Rows).Names];
        string[] ranked = [.. names, "log likelihood"];
        var counts = new int[ranked.Length, Bins];
        for (var replicate = 0; replicate < Replicates; replicate++)
        {
            var terms = priors.ToDictionary(term => term.Key, term => DrawFrom(term.Value));
            var truth = Array.ConvertAll(names, name => terms.GetValueOrDefault(name, terms[scale] * _random.NextNormal()));
            var known = new Table(names.Select((name, i) => new NumberColumn(name, truth.AsMemory(i, 1))));
            var distributions = new FittedModel(design, known).WithinGroups(Rows).Draw(0);
            var posterior = PosteriorOf(design, Rows.WithResponse(row => distributions.Sample(row, _random)), priors);
            foreach (var (quantity, rank) in Ranks(posterior, truth).Index())
            {
                counts[quantity, rank * Bins / (RankedDraws + 1)]++;
            }
        }

        // One test in a hundred would fail by chance, over all the quantities together.
        var limit = ChiSquared.InvCDF(Bins - 1, 1 - 0.01 / ranked.Length);
        const double Expected = (double)Replicates / Bins;
        foreach (var (quantity, name) in ranked.Index())
        {
            var histogram = Enumerable.Range(0, Bins).Select(bin => counts[quantity, bin]).ToList();
            var distance = histogram.Sum(count => (count - Expected) * (count - Expected) / Expected);
            Assert.True(distance < limit, $"The ranks of {name} are not uniform: {string.Join(' ', histogram)}.");
        }
    }

    private double DrawFrom(string prior)
    {
        var distribution = Prior.Parse(prior).ToDistribution();
        distribution.RandomSource = _random;
        return distribution.Sample();
    }

    private IEnumerable<int> Ranks(ModelPosterior posterior, double[] truth)
    {
        var start = new StartingPoint(posterior).Find(_random)!;
        var run = new SamplerRun(posterior, start, tracedValues: 1, Sampler, _random.NextBits(), Work.Serial);
        var all = run.Chains.SelectMany(chain => chain.WholeDraws).ToList();
        double[] WithLikelihood(double[] values) => [.. values, posterior.Likelihood.Evaluate(values, new double[values.Length])];
        var draws = Enumerable.Range(0, RankedDraws).Select(draw => WithLikelihood(all[draw * all.Count / RankedDraws])).ToList();
        return WithLikelihood(truth).Select((value, quantity) => draws.Count(draw => draw[quantity] < value));
    }
}
