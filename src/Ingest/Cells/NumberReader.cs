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
        if (!TryUngrouped(text, out value, out var mark, out var isEitherWay))
        {
            return ReadAnyForm(new string(Array.ConvertAll(text.ToArray(), Tidy)), isInteger, out value);
        }

        if (mark == default)
        {
            return null;
        }

        return isEitherWay ? ReadEitherWay(text, mark == ',', isInteger, ref value) : Vote(text, mark == ',', value, isInteger);
    }

    /// <summary>Decides whether the mark in a number such as 1.234 comes before decimals or after thousands.</summary>
    /// <param name="value">Comes in with the mark taken as a decimal mark.</param>
    private string? ReadEitherWay(ReadOnlySpan<char> text, bool hasComma, bool isInteger, ref double value)
    {
        // A comma between the cells rules out decimal commas within them.
        if (separator == ',' && !hasComma && !decimalComma.IsSettled)
        {
            decimalComma.Admits(false, text);
            return null;
        }

        // Measurements have three decimals more often than they are whole thousands.
        if (!isInteger)
        {
            decimalComma.Lean(hasComma);
        }

        // Until a cell has shown the habit, a comma between semicolons is decimal, and so is a point between anything else.
        bool? usual = (separator, hasComma) switch
        {
            (';', true) => true,
            (';', false) => null,
            (_, true) when !isInteger => null,
            _ => false,
        };
        if (decimalComma.Choose(usual) is not { } isComma)
        {
            return "could have a decimal mark or a thousands mark. Set decimal = \".\" or \",\" in the stage";
        }

        value = isComma == hasComma ? value : Math.Round(1000 * value);
        return null;
    }

    private string? ReadAnyForm(string text, bool isInteger, out double value)
    {
        if (TryUngrouped(text, out value, out _, out _))
        {
            return Read(text, isInteger, out value);
        }

        var byPoint = TryRead(text, decimalComma: false, out var pointValue);
        var byComma = TryRead(text, decimalComma: true, out var commaValue);
        value = byPoint ? pointValue : commaValue;
        if (byPoint == byComma)
        {
            return byPoint ? null : "is not a number";
        }

        if (text.Contains('.') && text.Contains(','))
        {
            decimalComma.Prove();
        }

        return Vote(text, byComma, value, isInteger);
    }

    [GeneratedRegex(@"^[+-]?[1-9][0-9]{0,2}([, '][0-9]{3})+(\.[0-9]*)?$")]
    private static partial Regex Grouped { get; }

    private static string OtherMark(bool hasComma) =>
        hasComma
            ? "has a decimal comma, but the file's numbers have decimal points"
            : "has a decimal point, but the file's numbers have decimal commas";

    // A fraction in a column of counts is a slip such as "4,5", and says nothing of the file.
    private string? Vote(ReadOnlySpan<char> text, bool isComma, double value, bool isInteger) =>
        (isInteger && !double.IsInteger(value)) || decimalComma.Admits(isComma, text) ? null : OtherMark(isComma);

    private static bool TryRead(string text, bool decimalComma, out double value)
    {
        var pointed = decimalComma ? string.Concat(text.Select(SwapMarks)) : text;
        var ungrouped = Grouped.IsMatch(pointed) ? pointed.Replace(",", "").Replace(" ", "").Replace("'", "") : pointed;
        return TryStandard(ungrouped, out value);
    }

    private static char SwapMarks(char character) =>
        character switch
        {
            ',' => '.',
            '.' => ',',
            _ => character,
        };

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
    /// The common case: digits with at most one mark, which is taken as a decimal mark. Up to 15 digits, both they and the
    /// power of ten are exact doubles, so one division rounds correctly (Clinger 1990).
    /// </summary>
    /// <param name="isEitherWay">Whether the mark could also be a thousands mark, as in 1.234.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool TryUngrouped(ReadOnlySpan<char> text, out double value, out char mark, out bool isEitherWay)
    {
        var isNegative = text[0] == '-';
        var body = isNegative || text[0] == '+' ? text[1..] : text;
        var digits = 0L;
        var markAt = -1;
        value = 0;
        mark = default;
        isEitherWay = false;
        for (var i = 0; i < body.Length; i++)
        {
            if (char.IsAsciiDigit(body[i]))
            {
                digits = digits * 10 + (body[i] - '0');
            }
            else if (body[i] is '.' or ',' && markAt < 0)
            {
                markAt = i;
                mark = body[i];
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
        isEitherWay = decimals == 3 && markAt is >= 1 and <= 3 && body[0] != '0';
        return body.Length > (markAt < 0 ? 0 : 1);
    }
}
