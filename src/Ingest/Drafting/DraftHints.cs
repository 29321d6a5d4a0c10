namespace Quadrat.Ingest.Drafting;

/// <summary>What the user has said of some columns, each by its heading or its name.</summary>
public sealed record DraftHints
{
    public IReadOnlyList<string> Individual { get; init; } = [];

    public string? Time { get; init; }

    /// <summary>Columns that stay text even if they hold digits.</summary>
    public IReadOnlyList<string> Labels { get; init; } = [];

    /// <summary>Columns that are numbers even if many cells are not.</summary>
    public IReadOnlyList<string> Numbers { get; init; } = [];
}
