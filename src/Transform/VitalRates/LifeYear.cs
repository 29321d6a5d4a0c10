namespace Quadrat.Transform.VitalRates;

/// <summary>How it is known that an individual was alive at a census.</summary>
internal enum Evidence
{
    Measured,

    /// <summary>It was recorded alive, with no size or stage.</summary>
    Unmeasured,

    /// <summary>It has no record, but was alive before and after.</summary>
    Missed,

    /// <summary>It was recorded dead, but was alive before and after.</summary>
    Revived,
}

/// <summary>What became of an individual by the next census.</summary>
internal enum Fate
{
    Survived,
    RecordedDead,

    /// <summary>It was never seen again, and never recorded dead.</summary>
    Vanished,

    /// <summary>Its site was not visited at the next census.</summary>
    NotVisited,

    /// <summary>The study ends too soon to tell.</summary>
    TooLate,
}

/// <summary>Whether an individual was new at a census.</summary>
internal enum Arrival
{
    Resident,
    Recruit,

    /// <summary>It is new, but too large or not marked as a recruit.</summary>
    Overlooked,

    /// <summary>It is new, but its site had not been searched at the census before.</summary>
    Founder,
}

/// <summary>One living individual at one census of its site.</summary>
/// <param name="Row">Its row at this census, or else its last row before.</param>
internal sealed record LifeYear(int Row, int Census, int Site, Evidence Evidence, Arrival Arrival, Fate Fate)
{
    /// <summary>On the model's scale; filled in where it was not measured, and NaN while it is dormant.</summary>
    public double Size { get; init; }

    /// <summary>NaN unless it was measured, and measured or dormant at this census too.</summary>
    public double SizeNext { get; init; }

    public string? Stage { get; init; }

    public string? StageNext { get; init; }

    public double Offspring { get; init; }

    public bool IsDormant { get; init; }

    public bool IsDormantNext { get; init; }

    /// <summary>Null where the fate is unknown.</summary>
    public bool? Survived { get; init; }
}
