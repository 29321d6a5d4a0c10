using System.Text.RegularExpressions;
using Quadrat.Core.Configuration;
using TimeZoneConverter;

namespace Quadrat.Ingest.Cells;

/// <summary>Reads time zones and offsets, and converts times to UTC.</summary>
public static partial class TimeZones
{
    /// <summary>The zone that a setting gives by name or as an offset from UTC; null if the key is absent.</summary>
    public static TimeZoneInfo? Read(Settings settings, string key)
    {
        if (settings.OptionalText(key) is not { } name)
        {
            return null;
        }

        if (Offset(name) is { } offset)
        {
            return TimeZoneInfo.CreateCustomTimeZone(name, offset, name, name);
        }

        // Windows and the other systems name zones differently, and a pipeline file must serve on all.
        if (!TimeZoneInfo.TryFindSystemTimeZoneById(name, out var zone) && !TZConvert.TryGetTimeZoneInfo(name, out zone))
        {
            settings.Reject(
                key,
                $"This computer knows no time zone \"{name}\". Give a name such as \"America/Denver\", "
                    + "or an offset such as \"-07:00\"."
            );
        }

        return zone;
    }

    /// <summary>Converts a time by its own offset, or else by its source's zone; with neither it stays as it is.</summary>
    /// <returns>Null, or why the time is no one instant.</returns>
    internal static string? ToUtc(ref DateTime time, TimeSpan? offset, TimeZoneInfo? zone)
    {
        if (offset is null && zone is not null && (zone.IsInvalidTime(time) || zone.IsAmbiguousTime(time)))
        {
            var when = zone.IsInvalidTime(time) ? "never came" : "came twice";
            return $"{when} in {zone.Id}, as the clocks changed. It needs its offset from UTC, as in 01:30-06:00";
        }

        time -= offset ?? zone?.GetUtcOffset(time) ?? TimeSpan.Zero;
        return null;
    }

    internal static TimeSpan? Offset(string text)
    {
        if (text.ToUpperInvariant() is "Z" or "UTC" or "GMT")
        {
            return TimeSpan.Zero;
        }

        var match = SignedOffset.Match(text);
        if (!match.Success)
        {
            return null;
        }

        var hours = int.Parse(match.Groups[1].Value);
        var minutes = match.Groups[2].Success ? int.Parse(match.Groups[2].Value) : 0;
        var size = new TimeSpan(hours, minutes, 0);
        return text[0] == '-' ? -size : size;
    }

    [GeneratedRegex("^[+-](0[0-9]|1[0-3]|14(?!:?[1-5]|:?0[1-9]))(?::?([0-5][0-9]))?$")]
    private static partial Regex SignedOffset { get; }
}
