using Quadrat.Analyses.Projection.LifeCycles;
using Quadrat.Core.Configuration;

namespace Quadrat.Analyses.Projection.Configuration;

/// <summary>The life cycle, and how many draws and years to project it for.</summary>
internal sealed class ProjectionSettings
{
    public ProjectionSettings(Settings settings, LifeCycle lifeCycle)
    {
        LifeCycle = lifeCycle;
        SizeLabel = settings.Text("size_label", lifeCycle.SizeColumn);
        Prefix = settings.OptionalText("prefix") is { Length: > 0 } prefix ? prefix + "." : "";
        var draws = settings.Integer("draws", 200, min: 1, max: 100_000);
        Draws = lifeCycle.HasFits ? draws : 1;
        DrawsPerPiece = settings.Integer("draws_per_piece", 25, min: 1);

        // Many draws average out the luck of their years. A model with one draw needs more years to do so.
        var isOneVaryingDraw = !lifeCycle.HasFits && lifeCycle.Environment is not null;
        var stochastic = settings.Section("stochastic");
        Years = stochastic.Integer("years", isOneVaryingDraw ? 50_000 : 500, min: 0, max: 1_000_000);
        Discarded = stochastic.Integer("discard", Math.Min(100, Years / 5), min: 0, max: Math.Max(0, Years - 1));
        YearPool = stochastic.Texts("pool");

        var forecast = settings.Section("forecast");
        ForecastYears = forecast.Integer("years", 50, min: 0, max: 1000);
        Replicates = forecast.Integer("replicates", isOneVaryingDraw ? 400 : 4, min: 1, max: 1000);
        QuasiExtinction = forecast.Number("quasi_extinction", 0.5, min: 0, max: 1);
    }

    public LifeCycle LifeCycle { get; }

    public string SizeLabel { get; }

    /// <summary>Starts every result key, to tell two projections in one pipeline apart.</summary>
    public string Prefix { get; }

    public int Draws { get; }

    public int DrawsPerPiece { get; }

    public int Years { get; }

    public int Discarded { get; }

    /// <summary>The years to draw from; empty for all those in which every rate was observed.</summary>
    public IReadOnlyList<string> YearPool { get; }

    public int ForecastYears { get; }

    public int Replicates { get; }

    /// <summary>The share of today's numbers at or below which the population counts as lost.</summary>
    public double QuasiExtinction { get; }
}
