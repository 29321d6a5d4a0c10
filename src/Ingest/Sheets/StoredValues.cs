using System.Text.RegularExpressions;

namespace Quadrat.Ingest.Sheets;

/// <summary>Writes the values that a workbook stores as the text that its user sees.</summary>
internal static partial class StoredValues
{
    /// <summary>Stands for a formula whose result the file does not hold.</summary>
    public const string UnsavedFormula = "#FORMULA!";

    /// <summary>What a spreadsheet shows in place of a value that it could not work out.</summary>
    [GeneratedRegex(@"^(#(DIV/0!|REF!|NAME\?|VALUE!|NUM!|NULL!|SPILL!|CALC!|FORMULA!|#{4,})|Err:5[0-9]{2})$")]
    public static partial Regex Error { get; }

    public static string OfDate(DateTime time, bool showsFraction)
    {
        var ticks = Math.Min(Rounded(time.Ticks, showsFraction), DateTime.MaxValue.Ticks);
        var rounded = new DateTime(ticks);
        return rounded.ToString(rounded.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : "yyyy-MM-dd HH:mm:ss.FFF");
    }

    /// <summary>A time with no date, or a duration, whose hours may pass 24.</summary>
    public static string OfTime(TimeSpan time, bool showsFraction)
    {
        var rounded = new TimeSpan(Rounded(time.Duration().Ticks, showsFraction));
        var sign = time < TimeSpan.Zero ? "-" : "";
        var minutesAndSeconds = (DateTime.MinValue + rounded).ToString("mm:ss.FFF");
        return $"{sign}{(long)rounded.TotalHours:00}:{minutesAndSeconds}";
    }

    /// <summary>A number as it is shown, unless that hides any of its digits, so that two identifiers never become one.</summary>
    public static string Shown(double number, string shown)
    {
        var plain = $"{number:G15}";
        var digits = Digits(plain.Split('E')[0]).Trim('0');
        var isExponent = shown.Contains("E+", StringComparison.OrdinalIgnoreCase);
        return shown.Length > 0 && !isExponent && Digits(shown).Contains(digits) ? shown : plain;
    }

    private static string Digits(string text) => string.Concat(text.Where(char.IsAsciiDigit));

    /// <summary>A time is stored as a fraction of a day, which seldom falls on the second that was typed.</summary>
    private static long Rounded(long ticks, bool showsFraction)
    {
        var step = showsFraction ? TimeSpan.TicksPerMillisecond : TimeSpan.TicksPerSecond;
        return (ticks + step / 2) / step * step;
    }
}
