using System.Globalization;
using System.Text.RegularExpressions;

namespace Quadrat.Ingest.Cells;

/// <summary>Reads a time with no date: 14:05, 14:05:09.5, 2:05 PM, 14h05 or 1405.</summary>
internal static partial class TimesOfDay
{
    /// <summary>The day from which a spreadsheet counts comes before the time when some programs export it.</summary>
    [GeneratedRegex(
        "^((1899-12-3[01]|1904-01-01)[ T])?(?<hour>[0-9]{1,2})[:h]?(?<rest>[0-9]{2}(:[0-9]{2}([.,][0-9]+)?)?(\\s?[AP]M)?)$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Form { get; }

    /// <returns>Null if the text is no time of day.</returns>
    public static TimeOnly? Read(ReadOnlySpan<char> text)
    {
        var match = Form.Match(new string(text));
        var standard = $"{match.Groups["hour"]}:{match.Groups["rest"]}".Replace(',', '.');
        return match.Success && TimeOnly.TryParse(standard, CultureInfo.InvariantCulture, out var time) ? time : null;
    }

    public static string Write(TimeOnly time) => time.ToString("HH:mm:ss.FFF");
}
