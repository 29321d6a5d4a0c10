namespace Quadrat.Core.Problems;

/// <summary>Phrases that many messages share.</summary>
public static class Wording
{
    /// <summary>A value as logs, tables, settings and JSON spell it.</summary>
    public static string Word(this Enum value) => value.ToString().ToLowerInvariant();

    /// <summary>A number with its noun, such as "1 file" or "1,200 files".</summary>
    public static string Count(long count, string noun) => $"{count:N0} {noun}{(count == 1 ? "" : "s")}";

    /// <summary>The first few items, and how many more there are.</summary>
    public static string FirstFew(IEnumerable<string> items, int most = 3, string separator = "; ")
    {
        var all = items.ToList();
        var shown = string.Join(separator, all.Take(most));
        return all.Count > most ? $"{shown}{separator}and {all.Count - most} more" : shown;
    }
}
