namespace Quadrat.Analyses.Projection.Rates;

/// <summary>Whose year effects apply, and which row of the environment.</summary>
internal readonly record struct Year(string? Name, int? Row = null)
{
    /// <summary>Every year effect at zero, and every column of the environment at its mean.</summary>
    public static Year Typical => default;

    public string Label => Name ?? $"row {Row + 1} of the environment";
}
