namespace Quadrat.Ingest.Sheets;

/// <summary>The endings of the names of files that hold tables.</summary>
internal static class TableExtensions
{
    /// <summary>In order of preference, where one name is present in several forms.</summary>
    private static readonly string[] Plain = [".csv", ".tsv", ".xlsx", ".xlsm", ".xls", ".txt", ".ods"];

    private static readonly string[] All =
    [
        .. Plain,
        .. Plain.Select(end => end + ".gz"),
        .. Plain.Select(end => end + ".zip"),
        ".zip",
    ];

    public static bool AreOn(string name) => Rank(name) >= 0;

    /// <summary>The place of the name's ending in the order of preference; -1 if it has none of them.</summary>
    public static int Rank(string name) => Array.FindIndex(All, end => name.EndsWith(end, StringComparison.OrdinalIgnoreCase));

    /// <summary>The name without such an ending.</summary>
    public static string Stem(string name) => AreOn(name) ? name[..^All[Rank(name)].Length] : name;

    /// <summary>The name without its ending, be it one of these or another such as <c>.dat</c>.</summary>
    public static string AnyStem(string name) => AreOn(name) ? Stem(name) : name[..^Path.GetExtension(name).Length];
}
