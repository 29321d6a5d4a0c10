namespace Quadrat.Samples.Cholla;

/// <summary>The ants that tend a plant, if any.</summary>
public enum Partner
{
    Vacant,
    Crem,
    Liom,
    Other,
}

/// <summary>A linear predictor in size, with the spread of its plot and year effects.</summary>
/// <param name="Shift">Each <see cref="Partner"/>'s difference from a vacant plant; empty where partners do not matter.</param>
public sealed record TrueRate(double Intercept, double Slope, double PlotSd, double YearSd, params IReadOnlyList<double> Shift)
{
    public double At(double size, Partner partner) => Intercept + Slope * size + (Shift.Count > 0 ? Shift[(int)partner] : 0);
}

/// <summary>The invented parameters behind the simulated cactus files.</summary>
public static class ChollaTruth
{
    public const double GrowthLogSdIntercept = 0.3;
    public const double GrowthLogSdSlope = -0.1;
    public const double BudShape = 1.5;
    public const double SeedShape = 4;
    public const double FruitSurvival = 0.12;
    public const double Germination1 = 0.012;
    public const double Germination2 = 0.006;
    public const double SeedlingSurvival = 0.25;
    public const double RecruitMean = -1;
    public const double RecruitSd = 0.8;

    public static TrueRate Growth { get; } = new(0.9, 0.9, 0.06, 0.14, 0, 0.22, 0.12, 0.08);

    public static TrueRate Survival { get; } = new(-0.2, 0.3, 0.2, 0.4, 0, 0.5, 1, 0.3);

    public static TrueRate Flowering { get; } = new(-12, 1.2, 0.25, 0.45);

    public static TrueRate Buds { get; } = new(-4.5, 0.6, 0.15, 0.2);

    public static TrueRate Viability { get; } = new(-1, 0.15, 0.2, 0.5, 0, 0.1, 0.9, 0);

    /// <summary>Log seeds in a fruit; its first spread is that between plants.</summary>
    public static TrueRate Seeds { get; } = new(4.8, 0, 0.2, 0, 0, -0.3, 0.1, 0);

    /// <summary>Log odds of each partner next year, against vacancy.</summary>
    public static IReadOnlyDictionary<Partner, TrueRate> Turnover { get; } =
        new Dictionary<Partner, TrueRate>
        {
            [Partner.Crem] = new(-3.6, 0.28, 0.3, 0.5, 0, 1.4, 0, 0),
            [Partner.Liom] = new(-3.9, 0.38, 0.3, 0.5, 0, 0, 1.5, 0),
            [Partner.Other] = new(-4.4, 0.34, 0.3, 0.5, 0, 0, 0, 0.5),
        };
}
