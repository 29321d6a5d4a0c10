using Quadrat.Core.Configuration;

namespace Quadrat.Analyses.Coexistence;

/// <summary>A species with a seed bank: N′ = (1 − g) s N + g N F. <paramref name="Column"/> counts it as a neighbour.</summary>
internal sealed record AnnualPlant(string Name, string Column, double Germination, double SeedSurvival, double MostPlants)
{
    /// <summary>Its plants in year 0 of a projection.</summary>
    public double StartingPlants { get; init; } = 1;

    /// <summary>The share of seeds that germinate or die in a year.</summary>
    public double Turnover => 1 - (1 - Germination) * SeedSurvival;

    public static AnnualPlant Read(string name, Settings settings) =>
        new(
            name,
            settings.Text("column"),
            settings.Number("germination", min: 1e-9, max: 1),
            settings.Number("seed_survival", min: 0, max: 1),
            settings.Number("most_plants", min: 1, max: 1e12)
        )
        {
            StartingPlants = settings.Number("start", 1, min: 1e-3, max: 1e9),
        };
}
