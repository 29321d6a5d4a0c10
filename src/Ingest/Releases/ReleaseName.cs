using System.Text.RegularExpressions;
using Quadrat.Ingest.Sheets;

namespace Quadrat.Ingest.Releases;

/// <summary>
/// A file's name in two parts: its version, made of its numbers and dates, and its title, made of all other words.
/// </summary>
internal sealed partial class ReleaseName
{
    private readonly string _text;
    private readonly List<string> _numbers;

    public ReleaseName(string name)
    {
        // Words that run together, as in censusJan2024, are parted before their capitals are lost.
        _text = WordStart.Replace(TableExtensions.AnyStem(name), " ").ToLowerInvariant();
        var rewritten = Enum.GetValues<DateOrder>()
            .Select(order => DatesInNames.Rewrite(_text, order))
            .FirstOrDefault(text => text is not null);
        Words = [.. Parts(rewritten ?? _text, "word")];
        Version = VersionOf(rewritten ?? _text);
        _numbers = [.. Parts(rewritten ?? _text, "version")];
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

    /// <summary>The number of a plot or a part is no version.</summary>
    [GeneratedRegex(@"(?<!\p{L})(plot|site|transect|block|quadrat|station|part)[-_ ]?[0-9]{1,2}(?![0-9]|[-._][0-9]{2}[-._])")]
    private static partial Regex NumberedPlace { get; }

    [GeneratedRegex("^(19|20)[0-9]{2}$")]
    private static partial Regex Year { get; }

    /// <summary>
    /// Whether the numbers of the two names are versions of one kind. Those of 2023 and 24 are not, nor of plot1 and plot2.
    /// </summary>
    public bool IsInSeriesWith(ReleaseName later)
    {
        var differInKind = _numbers.Count > 0 && _numbers.Exists(Year.IsMatch) != later._numbers.Exists(Year.IsMatch);
        var mayCrossCentury = _numbers is [['0' or '1' or '2', _]] && later._numbers is [['7' or '8' or '9', _]];
        var differInPlace = NumberedPlace.Match(_text).Value != NumberedPlace.Match(later._text).Value;

        // This is how macOS and iCloud name a copy.
        var isNumberedCopy = later._text == $"{_text} 2";
        return !(differInKind || mayCrossCentury || differInPlace || isNumberedCopy);
    }

    /// <returns>Null if the name has a date that cannot be in this order.</returns>
    public string? VersionIn(DateOrder order) => DatesInNames.Rewrite(_text, order) is { } text ? VersionOf(text) : null;

    /// <summary>The last year counts first wherever it stands, so that Q1_2024 follows Q4_2023.</summary>
    private static string VersionOf(string text)
    {
        var parts = Parts(text, "version").ToList();
        var lastYear = parts.Where(part => Year.IsMatch(part)).Order(StringComparer.Ordinal).TakeLast(1);
        return string.Join(' ', lastYear.Concat(parts).Select(part => part.PadLeft(20, '0')));
    }

    private static IEnumerable<string> Parts(string text, string kind) =>
        Part.Matches(text).Select(match => match.Groups[kind]).Where(group => group.Success).Select(group => group.Value);
}
