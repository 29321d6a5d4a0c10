namespace Quadrat.Ingest.Corrections;

/// <summary>One line of the corrections table. Columns are given by their place among the source's declared ones.</summary>
/// <param name="Line">In the corrections table.</param>
/// <param name="Row">The row's description as it was written.</param>
/// <param name="Conditions">What the row's cells must be, in the order of their columns; or the cells of a row to add.</param>
internal sealed record Correction(
    int Line,
    string Row,
    (int Column, string Value)[] Conditions,
    int Column,
    string Old,
    string New,
    string Reason
)
{
    /// <summary>In place of a column in a condition: the row's line in its file.</summary>
    public const int LineNumber = -1;

    /// <summary>In place of the column to correct: the row is removed.</summary>
    public const int WholeRow = -2;

    /// <summary>In place of the column to correct: the row is added.</summary>
    public const int NewRow = -3;

    /// <summary>The name of the row's file, if the correction gives one.</summary>
    public string? File { get; init; }

    public bool NamesALine => Array.Exists(Conditions, condition => condition.Column == LineNumber);

    /// <summary>Whether the correction may apply in a file or sheet. It may leave out the folders, and the sheet.</summary>
    public bool MayApplyIn(string place) =>
        File is null
        || place.Equals(File, StringComparison.OrdinalIgnoreCase)
        || place.EndsWith($"/{File}", StringComparison.OrdinalIgnoreCase)
        || $"/{place}".Contains($"/{File}[", StringComparison.OrdinalIgnoreCase);
}
