using System.Text.RegularExpressions;

namespace Quadrat.Ingest.Drafting;

/// <summary>Turns headings into names that SQL and formulas take, and reads what a name says of its column.</summary>
public static partial class Names
{
    private const int LongestName = 60;

    private const string Units =
        "[mckµu]?m[23²³]?|ha|[mkµu]?g|grams?|[mµu]?l|ml|°?[cf]|deg ?c|ppm|ppb|%|percent|min|sec|days?|hours?|ft|lbs?";

    [GeneratedRegex($"^({Units})$", RegexOptions.IgnoreCase)]
    private static partial Regex Unit { get; }

    [GeneratedRegex(@"^(?<name>.*\w.*?)\s*[(\[](?<unit>[^()\[\]]{1,15})[)\]]$")]
    private static partial Regex Bracketed { get; }

    /// <summary>Single letters other than m and g are too often something else, as in length_f for females.</summary>
    [GeneratedRegex(@"[ ._](?<unit>[mck]?m[23²³]?|ha|[mk]?g|grams|ml|ppm|percent)$")]
    private static partial Regex Suffix { get; }

    [GeneratedRegex(@"[^\p{L}\p{Nd}]+")]
    private static partial Regex Gap { get; }

    [GeneratedRegex(@"(?<=\p{Ll})(?=\p{Lu})|(?<=\p{L})(?=\d)")]
    private static partial Regex Hump { get; }

    [GeneratedRegex(
        @"^(sub)?(site|plot|quad(rat)?|transect|block|pop(ulation)?|location|locality|station|pond|rock|patch|parcelle)\b"
    )]
    private static partial Regex Place { get; }

    [GeneratedRegex(
        @"\b(id|tag|ind|indiv|individual|ring|band|label|code)\b|^(tag|plant|tree|row)(id|no|num|number)$"
            + @"|^(plant|tree|animal|stem|thallus|colony|genet|ramet|nest|replicate|rep|sample|trap)( (no|num|number))?$"
    )]
    private static partial Regex Identifier { get; }

    [GeneratedRegex(@"\b(year|yr|census|season|date|gen|generation|jahr|année|año)\b")]
    private static partial Regex Period { get; }

    [GeneratedRegex("size|height|length|width|diam|dbh|area|volume|mass|weight|cover|girth|circumference")]
    private static partial Regex Measure { get; }

    [GeneratedRegex("(?<![0-9])(1[89]|20)[0-9]{2}(?![0-9])")]
    internal static partial Regex Year { get; }

    /// <summary>The first year in a label such as "2019/20".</summary>
    public static int? YearIn(string label) => Year.Match(label) is { Success: true } year ? int.Parse(year.Value) : null;

    public static bool IsUnit(string text) => Unit.IsMatch(text.Trim('(', ')', '[', ']'));

    public static bool IsPlace(string heading) => Place.IsMatch(Words(heading)) && !IsMeasure(heading);

    public static bool IsIdentifier(string heading) =>
        (IsPlace(heading) || Identifier.IsMatch(Words(heading))) && !IsMeasure(heading);

    public static bool IsPeriod(string heading) => Period.IsMatch(Words(heading));

    public static bool IsMeasure(string heading) => Measure.IsMatch(Words(heading));

    /// <summary>The name itself, or else the first with a number after it that is not taken.</summary>
    public static string Free(string name, IEnumerable<string> taken, char joint = '_') =>
        Enumerable
            .InfiniteSequence(1, 1)
            .Select(number => number == 1 ? name : $"{name}{joint}{number}")
            .First(free => !taken.Any(other => Simplify(other) == Simplify(free)));

    /// <summary>Lower case, with one underscore for each run of other characters.</summary>
    public static string Simplify(string text) => Gap.Replace(text.ToLowerInvariant(), "_").Trim('_');

    internal static string OfColumn(string heading, int position)
    {
        var bare = Bracketed.Match(heading) is { Success: true } parts ? parts.Groups["name"].Value : heading;
        var name = Shorten(Simplify(bare));
        if (name.Length == 0)
        {
            return $"column_{position + 1}";
        }

        return char.IsDigit(name[0]) ? $"x{name}" : name;
    }

    /// <summary>The words of a file's or sheet's name, without its dates and version numbers.</summary>
    internal static string OfStage(string name)
    {
        var words = Words(name).Split(' ').Where(word => !word.Any(char.IsDigit));
        var kept = Shorten(string.Join('_', words));
        var whole = Shorten(Simplify(name));
        if (kept.Length > 2)
        {
            return kept;
        }

        return whole.Length > 0 && char.IsLetter(whole[0]) ? whole : "data";
    }

    internal static string? UnitIn(string heading) =>
        (Bracketed.Match(heading) is { Success: true } parts ? parts : Suffix.Match(heading)).Groups["unit"]
            is { Success: true } unit
            ? unit.Value
            : null;

    private static string Words(string heading) => Simplify(Hump.Replace(heading, " ")).Replace('_', ' ');

    private static string Shorten(string name) => name[..Math.Min(name.Length, LongestName)].Trim('_');
}
