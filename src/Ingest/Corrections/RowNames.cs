using Quadrat.Core.Tables;

namespace Quadrat.Ingest.Corrections;

/// <summary>Writes what names a row in the corrections table.</summary>
internal static class RowNames
{
    private const int LongestCell = 60;

    /// <returns>Null if there are no cells, or one of them cannot stand in a name.</returns>
    public static string? ByCells(List<(string Name, string? Text)> cells) =>
        cells.Count == 0 || cells.Exists(cell => cell.Text is null or { Length: 0 or > LongestCell } || cell.Text.Contains(';'))
            ? null
            : string.Join("; ", cells.Select(cell => $"{cell.Name}={cell.Text}"));

    /// <param name="file">Null if the source has only one.</param>
    public static string ByPlace(string? file, long line) =>
        (file is null ? "" : $"{Table.FileColumn}={FileName(file)}; ") + $"{Table.LineColumn}={line}";

    /// <summary>A raw file's path without the three folders of <c>data/raw/&lt;pipeline&gt;/</c>.</summary>
    public static string FileName(string path) => path.Split('/', 4)[^1];
}
