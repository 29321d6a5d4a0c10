using Quadrat.Analyses.Projection.Kernels;
using Quadrat.Core.Configuration;

namespace Quadrat.Analyses.Projection.Configuration;

/// <summary>The life cycle, and how finely and how far to project it.</summary>
internal sealed class ProjectionSettings
{
    public ProjectionSettings(Settings settings)
    {
        LifeCycle = new LifeCycleSettings(settings);
        SizeLabel = settings.Text("size_label", LifeCycle.SizeColumn);
        Prefix = settings.OptionalText("prefix") is { Length: > 0 } prefix ? prefix + "." : "";
        Bins = settings.Integer("mesh", 100, min: 2, max: 2000);
        var draws = settings.Integer("draws", 200, min: 1, max: 100_000);
        Draws = LifeCycle.Rates.Any(rate => rate.Fit is not null) ? draws : 1;
        DrawsPerPiece = settings.Integer("draws_per_piece", 25, min: 1);

        var stochastic = settings.Section("stochastic");
        Years = stochastic.Integer("years", 500, min: 0, max: 1_000_000);
        Discarded = stochastic.Integer("discard", Math.Min(100, Years / 5), min: 0, max: Math.Max(0, Years - 1));
        YearPool = stochastic.Texts("pool");

        var forecast = settings.Section("forecast");
        ForecastYears = forecast.Integer("years", 50, min: 0, max: 1000);
        Replicates = forecast.Integer("replicates", 4, min: 1, max: 1000);
        QuasiExtinction = forecast.Number("quasi_extinction", 0.5, min: 0, max: 1);

        Scenarios = LifeCycle.Partners?.Scenarios ?? [new Scenario(PartnerSettings.AllPartners, [])];
        MainScenarios = [.. Scenarios.Where(scenario => scenario.Rule == Scenarios[0].Rule)];
    }

    public LifeCycleSettings LifeCycle { get; }

    public string SizeLabel { get; }

    /// <summary>Starts every result key, to tell two projections in one pipeline apart.</summary>
    public string Prefix { get; }

    public int Bins { get; }

    public int Draws { get; }

    public int DrawsPerPiece { get; }

    public int Years { get; }

    public int Discarded { get; }

    /// <summary>The years to draw from; empty for all those in which every rate was observed.</summary>
    public IReadOnlyList<string> YearPool { get; }

    public int ForecastYears { get; }

    public int Replicates { get; }

    /// <summary>The share of today's plants at or below which the population counts as lost.</summary>
    public double QuasiExtinction { get; }

    public IReadOnlyList<Scenario> Scenarios { get; }

    /// <summary>The scenarios of the first rule, which get every analysis. The last has all the partners.</summary>
    public IReadOnlyList<Scenario> MainScenarios { get; }
}
