using System.Text.RegularExpressions;
using Quadrat.Ingest.Sheets;

namespace Quadrat.Ingest.Releases;

/// <summary>
/// A file's name in two parts: its version, made of its numbers and dates, and its title, made of all other words.
/// </summary>
internal sealed partial class ReleaseName
{
    private readonly string _text;

    public ReleaseName(string name)
    {
        // Words that run together, as in censusJan2024, are parted before their capitals are lost.
        _text = WordStart.Replace(TableExtensions.AnyStem(name), " ").ToLowerInvariant();
        var rewritten = Enum.GetValues<DateOrder>()
            .Select(order => DatesInNames.Rewrite(_text, order))
            .FirstOrDefault(text => text is not null);
        Words = [.. Parts(rewritten ?? _text, "word")];
        Version = VersionOf(rewritten ?? _text);
    }

    public IReadOnlyList<string> Words { get; }

    public string Title => string.Concat(Words);

    /// <summary>Text that sorts in order of version, with any date read in the first order that fits it.</summary>
    public string Version { get; }

    [GeneratedRegex(@"(?<=\p{Ll})(?=\p{Lu})")]
    private static partial Regex WordStart { get; }

    /// <summary>
    /// A letter that ends a number, as in 2023b, belongs to the version. A word such as v before a number says nothing.
    /// </summary>
    [GeneratedRegex(@"(v|ver|version|r|rev|release)(?=[-._ ]*[0-9])|(?<version>[0-9]+|(?<=[0-9] ?)[a-h]$)|(?<word>\p{L}+)")]
    private static partial Regex Part { get; }

    /// <returns>Null if the name has a date that cannot be in this order.</returns>
    public string? VersionIn(DateOrder order) => DatesInNames.Rewrite(_text, order) is { } text ? VersionOf(text) : null;

    private static string VersionOf(string text) =>
        string.Join(' ', Parts(text, "version").Select(part => part.PadLeft(20, '0')));

    private static IEnumerable<string> Parts(string text, string kind) =>
        Part.Matches(text).Select(match => match.Groups[kind]).Where(group => group.Success).Select(group => group.Value);
}
