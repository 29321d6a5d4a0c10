namespace Quadrat.Ingest.Cells;

/// <summary>Reads the words for true and false, in any letter case.</summary>
internal static class Booleans
{
    private static readonly Dictionary<string, bool>.AlternateLookup<ReadOnlySpan<char>> Words = new Dictionary<string, bool>(
        StringComparer.OrdinalIgnoreCase
    )
    {
        ["true"] = true,
        ["t"] = true,
        ["yes"] = true,
        ["y"] = true,
        ["1"] = true,
        ["false"] = false,
        ["f"] = false,
        ["no"] = false,
        ["n"] = false,
        ["0"] = false,
    }.GetAlternateLookup<ReadOnlySpan<char>>();

    /// <returns>Null for any other text.</returns>
    public static bool? Read(ReadOnlySpan<char> text) => Words.TryGetValue(text, out var value) ? value : null;
}
