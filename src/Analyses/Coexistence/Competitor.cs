namespace Quadrat.Analyses.Coexistence;

/// <summary>The values that a density function allows its vital rate, and the most plants that a plot can hold.</summary>
internal sealed record CompetitorLimits(double LowestRate, double HighestRate, double MostPlants);

/// <summary>One species of a pair. At equilibrium its vital rate r equals α_ii n_i + α_ij n_j, where n counts plants.</summary>
internal readonly record struct Competitor(double Rate, double OwnAlpha, double RivalAlpha, CompetitorLimits Limits)
{
    public bool GrowsAlone => Rate > 0;

    /// <summary>The equilibrium without the rival: 0 if it cannot grow from rarity, infinite if nothing checks it.</summary>
    public double PlantsAlone =>
        !GrowsAlone ? 0
        : OwnAlpha > 0 ? Rate / OwnAlpha
        : double.PositiveInfinity;

    /// <summary>The length of the range of vital rates that give a monoculture within the limits.</summary>
    public double MonocultureRange => Math.Abs(WithinLimits(OwnAlpha * Limits.MostPlants) - WithinLimits(0));

    /// <summary>Whether it increases when rare among the resident at equilibrium.</summary>
    public bool Invades(Competitor resident) => Rate > RivalAlpha * resident.PlantsAlone;

    private double WithinLimits(double rate) => Math.Clamp(rate, Limits.LowestRate, Limits.HighestRate);
}
