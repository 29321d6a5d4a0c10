using Quadrat.Core.Configuration;
using Quadrat.Core.Tables;
using Quadrat.Statistics.Designs;
using Quadrat.Statistics.Families;
using Quadrat.Statistics.Formulas;
using Quadrat.Statistics.Models;
using Quadrat.Statistics.Priors;
using Quadrat.Statistics.Randomness;
using Quadrat.Statistics.Tests.Fitting;

namespace Quadrat.Statistics.Tests.Models;

/// <summary>Given the scales, a normal model's effects are normal, so the best coordinates for them are known.</summary>
public class GroupCoordinatesTests
{
    private readonly RandomStream _random = new(9);

    [Theory]
    [InlineData("y ~ x + (1 | site) + (1 | plant) + (1 | visit)", 300)]
    [InlineData("y ~ x + (1 + x | site) + (1 + x | plant)", 300)]
    [InlineData("y ~ x + (1 | site) + (1 | plant) + (1 | visit)", 5000)]
    public void Nested_effects_become_independent_standard_normals(string formula, int rows)
    {
        var (density, position, effects) = Retuned(formula, rows);
        var gradient = new double[position.Length];
        density.Evaluate(position, gradient);
        Assert.All(effects, effect => Assert.Equal(-position[effect], gradient[effect], 0.05));
    }

    [Theory]
    [InlineData("y ~ x + (1 | site) + (1 | year) + (1 | plant)")]
    [InlineData("y ~ x + (1 + x | year) + (1 | plant) + (0 + x | plant)")]
    public void Crossed_effects_are_centred_on_their_joint_mean_whatever_the_coefficients(string formula)
    {
        var (density, position, effects) = Retuned(formula, 300);
        effects.ForEach(effect => position[effect] = 0);
        var gradient = new double[position.Length];
        density.Evaluate(position, gradient);
        Assert.All(effects, effect => Assert.Equal(0, gradient[effect], 0.05));
    }

    [Fact]
    public void A_scale_that_may_be_zero_has_the_posterior_that_quadrature_gives()
    {
        const int Levels = 30;
        const int RowsEach = 4;
        var rows = Plots.Simulate(Levels * RowsEach, Levels).WithResponse(_ => _random.NextNormal());
        const string Priors = """priors = { sd = "normal(0, 1)", sigma = "normal(0, 2)" }""";
        using var bench = Plots.Bench(rows).Run(Plots.Fit("y ~ 0 + (1 | plot)", more: Priors, draws: 2000));

        // In a balanced design the levels' means have variance τ² + σ²/n, and are independent of the departures from them.
        var groups = rows.Numbers("y").Index().GroupBy(row => row.Index % Levels, row => row.Item).ToList();
        var between = groups.Sum(group => Math.Pow(group.Average(), 2));
        var within = groups.Sum(group => group.Sum(y => Math.Pow(y - group.Average(), 2)));
        var grid = (
            from i in Enumerable.Range(0, 200)
            from j in Enumerable.Range(0, 100)
            let tau = 0.005 * (i + 0.5)
            let sigma = 0.5 + 0.01 * j
            let variance = tau * tau + sigma * sigma / RowsEach
            let ofMeans = Levels * Math.Log(variance) + between / variance
            let ofDepartures = Levels * (RowsEach - 1) * Math.Log(sigma * sigma) + within / (sigma * sigma)
            select (Tau: tau, Weight: Math.Exp(-(ofMeans + ofDepartures + tau * tau + sigma * sigma / 4) / 2))
        ).ToList();
        double Moment(int power) =>
            grid.Sum(point => point.Weight * Math.Pow(point.Tau, power)) / grid.Sum(point => point.Weight);

        var error = bench["fit-m"].Cell("sd.plot.intercept", "mcse");
        Assert.Equal(Moment(1), bench["fit-m"].Cell("sd.plot.intercept", "mean"), 4 * error);
        Assert.Equal(Math.Sqrt(Moment(2) - Moment(1) * Moment(1)), bench["fit-m"].Cell("sd.plot.intercept", "sd"), 4 * error);
    }

    /// <summary>
    /// The density after tuning on random draws that share their scales, with one of those draws and its effects' places.
    /// </summary>
    private (Statistics.Sampling.ILogDensity Density, double[] Position, List<int> Effects) Retuned(string formula, int count)
    {
        var rows = Plots
            .Simulate(count)
            .WithResponse(_ => _random.NextNormal())
            .With(Plots.Numbers("site", count, row => row / 33))
            .With(Plots.Numbers("plant", count, row => row / 3))
            .With(Plots.Numbers("visit", count, row => row));
        var posterior = PosteriorOf(formula, rows);
        var effects = new List<int>();
        var first = 0;
        foreach (var block in posterior.Blocks)
        {
            first += block.Dimension;
            effects.AddRange(Enumerable.Range(first - block.EffectCount, block.EffectCount));
        }

        var varied = effects.Concat(Enumerable.Range(0, posterior.Blocks[0].Dimension)).ToList();
        var positions = Enumerable.Range(0, 12).Select(_ => new double[posterior.Dimension]).ToList();
        positions.ForEach(position => varied.ForEach(coordinate => position[coordinate] = _random.NextNormal()));
        return (posterior.Retuned(positions).NewDensity(), positions[0], effects);
    }

    private static ModelPosterior PosteriorOf(string formula, Table rows)
    {
        var design = new ModelDesign(new ModelFormula([formula], Family.Named("gaussian")), new Dictionary<string, string[]>());
        var priors = new PriorSettings(new Settings(Setting.EmptySection(0), "", new Mistakes("")));
        return ModelPosterior.Of(design, rows, new ModelPriors(priors, design, rows));
    }
}
