using System.Runtime.CompilerServices;
using System.Text;

namespace Quadrat.Ingest.Sheets;

/// <summary>Removes the differences between texts that nobody can see.</summary>
public static class CellText
{
    // string.Normalize does nothing under invariant globalization, so the accents of European languages are listed here.
    private static readonly Dictionary<char, (string Letters, string Accented)> Accents = new()
    {
        ['\u0300'] = ("aeiou", "àèìòù"),
        ['\u0301'] = ("aceilnorsuyz", "áćéíĺńóŕśúýź"),
        ['\u0302'] = ("aceghijosuwy", "âĉêĝĥîĵôŝûŵŷ"),
        ['\u0303'] = ("ainou", "ãĩñõũ"),
        ['\u0304'] = ("aeiou", "āēīōū"),
        ['\u0306'] = ("aegiou", "ăĕğĭŏŭ"),
        ['\u0307'] = ("cegz", "ċėġż"),
        ['\u0308'] = ("aeiouy", "äëïöüÿ"),
        ['\u030A'] = ("au", "åů"),
        ['\u030B'] = ("ou", "őű"),
        ['\u030C'] = ("cdelnrstz", "čďěľňřšťž"),
        ['\u0327'] = ("cgklnrst", "çģķļņŗşţ"),
        ['\u0328'] = ("aeiu", "ąęįų"),
    };

    /// <summary>Trims spaces of every kind, zero-width ones included.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ReadOnlySpan<char> Trim(ReadOnlySpan<char> text) =>
        text is [> ' ' and <= '~', ..] and [.., > ' ' and <= '~'] ? text : TrimInvisible(text);

    private static ReadOnlySpan<char> TrimInvisible(ReadOnlySpan<char> text)
    {
        var start = 0;
        var end = text.Length;
        while (start < end && IsInvisible(text[start]))
        {
            start++;
        }

        while (end > start && IsInvisible(text[end - 1]))
        {
            end--;
        }

        return text[start..end];
    }

    /// <summary>
    /// Joins accents to their letters, which macOS may store apart, and undoes what web pages and word processors do to spaces,
    /// apostrophes and hyphens, so that one name does not become two.
    /// </summary>
    public static string Normalise(string text)
    {
        text = text.ReplaceLineEndings("\n");
        if (Ascii.IsValid(text))
        {
            return text;
        }

        var joined = new StringBuilder();
        foreach (var character in text)
        {
            if (
                joined.Length > 0
                && Accents.TryGetValue(character, out var accent)
                && accent.Letters.IndexOf(char.ToLowerInvariant(joined[^1])) is >= 0 and var letter
            )
            {
                joined[^1] = char.IsUpper(joined[^1]) ? char.ToUpperInvariant(accent.Accented[letter]) : accent.Accented[letter];
            }
            else
            {
                joined.Append(
                    character switch
                    {
                        '\u00A0' or '\u202F' => ' ',
                        '\u2019' => '\'',
                        '\u2010' or '\u2011' or '\u2013' => '-',
                        _ => character,
                    }
                );
            }
        }

        return joined.ToString();
    }

    /// <summary>The text in quotes, cut to a length that suits a message.</summary>
    public static string Quote(string text) => $"\"{(text.Length > 60 ? text[..60] + "…" : text).ReplaceLineEndings(" ")}\"";

    private static bool IsInvisible(char character) =>
        char.IsWhiteSpace(character) || character is '\u200B' or '\uFEFF' or '\u001A' or '\0';
}
