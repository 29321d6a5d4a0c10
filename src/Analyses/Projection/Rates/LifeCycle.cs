using MathNet.Numerics.Distributions;
using Quadrat.Analyses.Projection.Configuration;
using Quadrat.Analyses.Projection.Kernels;

namespace Quadrat.Analyses.Projection.Rates;

/// <summary>Every vital rate, fitted or constant, on one mesh.</summary>
internal sealed class LifeCycle(ProjectionModel model, SizeMesh mesh)
{
    private static readonly StandardShape Gaussian = new(z => Normal.CDF(0, 1, z), z => Normal.PDF(0, 1, z));

    private readonly LifeCycleSettings _settings = model.Settings.LifeCycle;

    public IReadOnlyDictionary<RateSetting, RateGrid> Grids { get; } =
        model.Fits.ToDictionary(
            fit => fit.Rate,
            fit => new RateGrid(fit, fit.Rate.DescribesPlants ? mesh.Midpoints() : [0], model.Settings.Draws)
        );

    public AnnualRates In(int draw, Year year)
    {
        var survival = Values(_settings.Survival, draw, year);
        var growth = Sizes(_settings.Growth, draw, year).Select(fromBin => new Growth(mesh, fromBin)).ToArray();
        var fecundity = _settings.Fecundity.Select(factor => Values(factor, draw, year)).ToList();
        var turnover = _settings.Partners is { } partners
            ? Grids[partners.Turnover].Turnover(draw, year, partners.States)
            :
            [
                [Flat(1)],
            ];
        var states = _settings.States.Select(
            (_, state) =>
                new StateRates(
                    Of(survival, state),
                    Of(growth, state),
                    [.. fecundity.Select(factor => Of(factor, state))],
                    [.. turnover.Select(to => Of(to, state))]
                )
        );
        var banks = _settings.SeedBanks.Select(bank => new SeedBank(
            Value(bank.Germination),
            Value(bank.Survival),
            bank.IsPersistent
        ));
        var recruits = Sizes(_settings.RecruitSize, draw, year)[0][0].Probabilities(mesh);
        return new AnnualRates(mesh, [.. states], [.. banks], Value(_settings.Establishment), recruits);

        double Value(RateSetting rate) => Values(rate, draw, year)[0][0];

        // A rate that partners do not affect has one entry for all states.
        static T Of<T>(T[] byState, int state) => byState[Math.Min(state, byState.Length - 1)];
    }

    /// <summary>A rate by state and size.</summary>
    public double[][] Values(RateSetting rate, int draw, Year year) =>
        Grids.TryGetValue(rate, out var grid) ? grid.Means(draw, year) : [Flat(rate.Constant)];

    public SizeDistribution[][] Sizes(RateSetting rate, int draw, Year year) =>
        Grids.TryGetValue(rate, out var grid)
            ? grid.Sizes(draw, year)
            :
            [
                [.. mesh.Midpoints().Select(size => new SizeDistribution(rate.Constant + rate.Slope * size, rate.Sd, Gaussian))],
            ];

    private double[] Flat(double value) => [.. Enumerable.Repeat(value, mesh.Bins)];
}
