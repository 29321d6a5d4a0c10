using Quadrat.Core.Configuration;

namespace Quadrat.Transform.VitalRates;

/// <summary>The scale on which sizes are modelled.</summary>
internal enum SizeScale
{
    Raw,
    Sqrt,
    Log,
}

/// <summary>How to read what a census leaves open. The manual's page on the stage states each rule.</summary>
internal sealed record CensusRules
{
    public SizeScale Scale { get; init; }

    /// <summary>The time from one census to the next; null to take the commonest step in the data.</summary>
    public double? Interval { get; init; }

    /// <summary>Whether an individual that is alive but not measured is dormant, and not merely overlooked.</summary>
    public bool MissedAreDormant { get; init; }

    /// <summary>How many censuses in a row a living individual may go unseen.</summary>
    public int LongestAbsence { get; init; }

    /// <summary>Whether one that is never seen again has died; null if the pipeline does not say, and then it has.</summary>
    public bool? VanishedAreDead { get; init; }

    /// <summary>Whether a blank count of offspring is zero; null if the pipeline does not say, and then it is unknown.</summary>
    public bool? BlankOffspringAreZero { get; init; }

    /// <summary>In the units of the size column.</summary>
    public double? LargestRecruit { get; init; }

    public static CensusRules Read(Settings settings)
    {
        var missedAreDormant = settings.Choice("missed", ["alive", "dormant"], "alive") == "dormant";
        return new CensusRules
        {
            Scale = Enum.Parse<SizeScale>(settings.Choice("scale", ["raw", "sqrt", "log"], "raw"), ignoreCase: true),
            Interval = settings.Has("interval") ? settings.Number("interval", min: 1e-6) : null,
            MissedAreDormant = missedAreDormant,
            LongestAbsence = settings.Integer("longest_absence", missedAreDormant ? 1 : 0, min: 0),
            VanishedAreDead = IsFirst(settings, "vanished", ["dead", "unknown"]),
            BlankOffspringAreZero = IsFirst(settings, "blank_offspring", ["zero", "unknown"]),
            LargestRecruit = settings.OptionalNumber("largest_recruit"),
        };
    }

    public double Scaled(double size) =>
        Scale switch
        {
            SizeScale.Log => Math.Log(size),
            SizeScale.Sqrt => Math.Sqrt(size),
            _ => size,
        };

    private static bool? IsFirst(Settings settings, string key, string[] choices) =>
        settings.Has(key) ? settings.Choice(key, choices) == choices[0] : null;
}
