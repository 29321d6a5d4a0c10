using System.Globalization;
using Quadrat.Core.Configuration;

namespace Quadrat.Ingest.Cells;

/// <summary>Reads the <c>min</c> and <c>max</c> of a column of dates. A year or a day counts whole.</summary>
internal static class DateBounds
{
    private static readonly string[] Forms =
    [
        "yyyy",
        "yyyy-MM-dd",
        "yyyy-MM-dd HH:mm",
        "yyyy-MM-dd HH:mm:ss",
        "yyyy-MM-ddTHH:mm:ss",
    ];

    public static DeclaredColumn AddTo(DeclaredColumn column, Settings settings)
    {
        var earliest = Read(settings, "min") ?? DateTime.MinValue;
        var latest = Read(settings, "max") is { } start ? EndOf(start, settings.Text("max")) : DateTime.MaxValue;
        if (latest < earliest)
        {
            settings.Reject("max", "This is before the column's min. Give a later date.");
        }

        return column with
        {
            Earliest = earliest,
            Latest = latest,
        };
    }

    private static DateTime EndOf(DateTime start, string written)
    {
        if (written.Contains(':'))
        {
            return start;
        }

        var lastDay = written.Contains('-') ? start : new DateTime(start.Year, 12, 31);
        return lastDay.AddTicks(TimeSpan.TicksPerDay - 1);
    }

    private static DateTime? Read(Settings settings, string key)
    {
        if (settings.OptionalText(key) is not { } text)
        {
            return null;
        }

        if (DateTime.TryParseExact(text, Forms, CultureInfo.InvariantCulture, DateTimeStyles.None, out var time))
        {
            return time;
        }

        settings.Reject(key, $"\"{text}\" is not a date. Give a year, or a day such as \"2024-01-31\".");
        return null;
    }
}
