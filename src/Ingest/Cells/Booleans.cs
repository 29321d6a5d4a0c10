namespace Quadrat.Ingest.Cells;

/// <summary>Reads the words for true and false, in any letter case.</summary>
internal static class Booleans
{
    // A spreadsheet writes TRUE and FALSE in its own language when it saves a CSV file.
    private const string True = "true t yes y 1 wahr vrai verdadero verdadeiro vero waar sant ja oui sí";
    private const string False = "false f no n 0 falsch faux falso onwaar falskt nein nee nej non";

    private static readonly Dictionary<string, bool>.AlternateLookup<ReadOnlySpan<char>> Words = $"{True} {False}"
        .Split(' ')
        .ToDictionary(word => word, word => True.Split(' ').Contains(word), StringComparer.OrdinalIgnoreCase)
        .GetAlternateLookup<ReadOnlySpan<char>>();

    /// <returns>Null for any other text.</returns>
    public static bool? Read(ReadOnlySpan<char> text) => Words.TryGetValue(text, out var value) ? value : null;
}
