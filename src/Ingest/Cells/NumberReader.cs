using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;

namespace Quadrat.Ingest.Cells;

/// <summary>Reads one file's numbers, with decimal points or commas and any thousands marks.</summary>
/// <param name="separator">Between the file's cells: a semicolon goes with decimal commas.</param>
internal sealed partial class NumberReader(Convention decimalComma, char? separator)
{
    private const NumberStyles Plain =
        NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;

    private static ReadOnlySpan<double> PowersOfTen =>
        [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];

    /// <summary>Reads a number in the standard form, whatever the file's habit.</summary>
    public static bool TryStandard(ReadOnlySpan<char> text, out double value) =>
        double.TryParse(text, Plain, CultureInfo.InvariantCulture, out value) && double.IsFinite(value);

    /// <returns>Null, or what is wrong with the text.</returns>
    public string? Read(ReadOnlySpan<char> text, bool isInteger, out double value)
    {
        if (!TryUngrouped(text, out value, out var mark))
        {
            return ReadAnyForm(new string(Array.ConvertAll(text.ToArray(), Tidy)), isInteger, out value);
        }

        return mark == default || Vote(mark == ',', value, isInteger) ? null : OtherMark(mark == ',');
    }

    private string? ReadAnyForm(string text, bool isInteger, out double value)
    {
        value = double.NaN;

        // Between commas, 1.234 votes for a decimal point, or a single slip such as "4,5" could make it a thousand times larger.
        if (EitherWay.IsMatch(text) && separator == ',' && text.Contains('.') && !decimalComma.IsSettled)
        {
            decimalComma.Admits(false);
            return TryStandard(text, out value) ? null : "is not a number";
        }

        if (EitherWay.IsMatch(text))
        {
            var hasComma = text.Contains(',');
            var usual =
                separator == ';' ? (hasComma ? true : (bool?)null)
                : hasComma && !isInteger ? null
                : false;
            return decimalComma.Choose(usual) is { } isComma
                ? TryRead(text, isComma, out value)
                    ? null
                    : "is not a number"
                : "could have a decimal mark or a thousands mark. Set decimal = \".\" or \",\" in the stage";
        }

        var (byPoint, byComma) = (TryRead(text, false, out var pointValue), TryRead(text, true, out var commaValue));
        value = byPoint ? pointValue : commaValue;
        return !byPoint && !byComma ? "is not a number"
            : byPoint == byComma || Vote(byComma, value, isInteger) ? null
            : OtherMark(byComma);
    }

    [GeneratedRegex("^[+-]?[1-9][0-9]{0,2}[.,][0-9]{3}$")]
    private static partial Regex EitherWay { get; }

    [GeneratedRegex(@"^[+-]?[1-9][0-9]{0,2}([, '][0-9]{3})+(\.[0-9]*)?$")]
    private static partial Regex Grouped { get; }

    private static string OtherMark(bool hasComma) =>
        hasComma
            ? "has a decimal comma, but the file's numbers have decimal points"
            : "has a decimal point, but the file's numbers have decimal commas";

    // A fraction in a column of counts is a slip such as "4,5", and says nothing of the file.
    private bool Vote(bool isComma, double value, bool isInteger) =>
        (isInteger && !double.IsInteger(value)) || decimalComma.Admits(isComma);

    private static bool TryRead(string text, bool decimalComma, out double value)
    {
        var pointed = decimalComma
            ? string.Concat(
                text.Select(mark =>
                    mark == ',' ? '.'
                    : mark == '.' ? ','
                    : mark
                )
            )
            : text;
        var ungrouped = Grouped.IsMatch(pointed) ? pointed.Replace(",", "").Replace(" ", "").Replace("'", "") : pointed;
        return TryStandard(ungrouped, out value);
    }

    /// <summary>Replaces typographic signs, spaces and full-width digits.</summary>
    private static char Tidy(char character) =>
        character switch
        {
            '\u2212' or '\u2013' => '-',
            '\u00A0' or '\u202F' or '\u2009' => ' ',
            '\u2019' => '\'',
            >= '\uFF0B' and <= '\uFF19' => (char)(character - '\uFF10' + '0'),
            _ => character,
        };

    /// <summary>
    /// The common case: digits with at most one mark, which cannot be a thousands mark as it could in 1.234. Up to 15 digits,
    /// both they and the power of ten are exact doubles, so one division rounds correctly (Clinger 1990).
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TryUngrouped(ReadOnlySpan<char> text, out double value, out char mark)
    {
        var isNegative = text[0] == '-';
        var body = isNegative ? text[1..] : text;
        var (digits, markAt) = (0L, -1);
        (value, mark) = (0, default);
        for (var i = 0; i < body.Length; i++)
        {
            if (char.IsAsciiDigit(body[i]))
            {
                digits = digits * 10 + (body[i] - '0');
            }
            else if (body[i] is '.' or ',' && markAt < 0)
            {
                (markAt, mark) = (i, body[i]);
            }
            else
            {
                return false;
            }
        }

        if (body.Length >= PowersOfTen.Length)
        {
            return TryStandard(text, out value);
        }

        var decimals = markAt < 0 ? 0 : body.Length - 1 - markAt;
        value = (isNegative ? -digits : digits) / PowersOfTen[decimals];
        return body.Length > (markAt < 0 ? 0 : 1)
            && (decimals != 3 || digits is < 1000 or >= 1_000_000 || decimalComma.Verdict == (mark == ','));
    }
}
