namespace Quadrat.Samples.Beetles;

/// <summary>The values that the sample is simulated from, chosen to resemble the figures in Legault (2017).</summary>
public static class BeetleTruth
{
    public static IReadOnlyList<string> Species { get; } = ["castaneum", "confusum"];

    public static IReadOnlyList<string> Environments { get; } = ["wet", "dry"];

    /// <summary>The stock behind the spread experiment and its two assays.</summary>
    public static Beetle Assayed { get; } = new(R: 4, Alpha: 0.004, CompetitorAlpha: 0, Shape: 15, Diffusion: 0.2);

    public static Beetle Stock(string species, string environment) =>
        (species, environment) switch
        {
            ("castaneum", "wet") => new(3.2, 0.0052, 0.0036, 30, 1.0),
            ("castaneum", _) => new(3.0, 0.0050, 0.0034, 18, 1.2),
            (_, "wet") => new(3.0, 0.0037, 0.0046, 30, 0.15),
            _ => new(2.8, 0.0034, 0.0043, 18, 0.1),
        };

    /// <summary>
    /// In the wet common garden. Only confusum evolves: it grows faster, but for edge lines that traded that for dispersal.
    /// </summary>
    public static Beetle Evolved(string species, string environment, string population) =>
        (species, environment, population) switch
        {
            ("castaneum", _, _) => Stock(species, "wet"),
            (_, "wet", "edge") => Stock(species, "wet") with { R = 3.2, Diffusion = 0.3 },
            _ => Stock(species, "wet") with { R = 4.4 },
        };

    /// <summary>What crowded mothers cost the first garden generation's R, and uncrowded ones add.</summary>
    public static double MaternalFactor(string population) => population == "edge" ? 1.2 : 0.8;
}
