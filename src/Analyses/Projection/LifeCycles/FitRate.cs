namespace Quadrat.Analyses.Projection.LifeCycles;

/// <summary>How to read a response such as <c>log(seeds)</c>.</summary>
internal enum ResponseReading
{
    /// <summary>Back on the natural scale, unless it is a size that is already on the scale of the mesh.</summary>
    Automatic,
    AsWritten,
    Natural,
}

/// <summary>The values that a fit must give to serve in its place.</summary>
internal enum FitRole
{
    Any,
    Probability,
    Amount,

    /// <summary>A whole distribution of size.</summary>
    Size,

    /// <summary>The same, and one that follows the present size.</summary>
    Growth,
}

/// <summary>A <c>fit</c> stage as a rate: its mean, draw by draw, or as a size on arrival its whole distribution.</summary>
internal sealed record FitRate(string Stage, Place Place) : Rate(Place)
{
    public IReadOnlyDictionary<string, CovariateValue> Covariates { get; init; } = new Dictionary<string, CovariateValue>();

    /// <summary>The category whose probability is meant; by default the state that the transition leads to.</summary>
    public string? Category { get; init; }

    /// <summary>Whether a category that the fit never saw has no chance, where otherwise it would be a mistake.</summary>
    public bool MayLackCategory { get; init; }

    /// <summary>Brings a rate that was measured over part of a year to a whole one.</summary>
    public double Power { get; init; } = 1;

    /// <summary>Whether sizes beyond the fit's data take the rate at the nearest size within them.</summary>
    public bool IsFlatBeyondData { get; init; }

    /// <summary>Whether the response is the gain in size, and not the next size.</summary>
    public bool IsGain { get; init; }

    public ResponseReading Reading { get; init; }

    public FitRole Role { get; init; }

    /// <summary>Whether the size predictor is the size at departure. If not, it is held like any other.</summary>
    public bool FollowsSize { get; init; } = true;

    /// <summary>Whether a factor of states is the state of departure. If not, it is held like any other.</summary>
    public bool FollowsState { get; init; } = true;

    /// <summary>The state whose fitted value stands in for each one that the fit's data lack.</summary>
    public IReadOnlyDictionary<string, string> SameAs { get; init; } = new Dictionary<string, string>();

    public override IEnumerable<string> Names => Covariates.Values.SelectMany(covariate => covariate.SureNames);
}
