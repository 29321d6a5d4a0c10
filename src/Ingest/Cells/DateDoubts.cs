using Quadrat.Core.Problems;
using Quadrat.Ingest.Sheets;

namespace Quadrat.Ingest.Cells;

/// <summary>Watches a column for dates that can each be read, but that together suggest a misreading.</summary>
internal sealed class DateDoubts(DeclaredColumn declared, bool isOrderDeclared)
{
    private const int YearsNearWindowsEdge = 10;

    private readonly Extent _asRead = new();
    private readonly Extent _ifYearFirst = new();
    private Sighting? _nearWindowsEdge;
    private Sighting? _unlikely;
    private Sighting? _threePairs;
    private Sighting? _swappable;
    private Sighting? _leftAsText;
    private bool _mayBeYearFirst = !isOrderDeclared;
    private bool _hasHyphens;
    private bool _mayBeHalfSwapped = true;

    /// <param name="written">Null for the standard form, which a workbook's own dates have.</param>
    public void Add(int row, ReadOnlySpan<char> text, WrittenDay? written, DateTime time)
    {
        if (_unlikely is null && IsUnlikely(time))
        {
            _unlikely = new Sighting(row, new string(text), time);
        }

        if (written is null or { Form: DayForm.Serial })
        {
            _mayBeHalfSwapped &= time.Day <= 12;
            _swappable ??= time.Day == time.Month ? null : new Sighting(row, new string(text), time);
            return;
        }

        var sighting = new Sighting(row, new string(text), time);
        var yearsFromEdge = (time.Year - CalendarDays.FirstYearOfTwoDigits + YearsNearWindowsEdge) % 100;
        if (written.HasTwoDigitYear && yearsFromEdge is >= 0 and < 2 * YearsNearWindowsEdge)
        {
            _nearWindowsEdge ??= sighting;
        }

        if (written.Form == DayForm.YearLast)
        {
            _mayBeHalfSwapped &= !written.CouldBeEither;
            _leftAsText ??= written.OnlyOrder is null ? null : sighting;
            AddYearLast(written, sighting);
        }
    }

    public IEnumerable<ColumnDoubt> All()
    {
        var isBounded = declared.Earliest > DateTime.MinValue && declared.Latest < DateTime.MaxValue;
        if (_nearWindowsEdge is { } edge && !isBounded)
        {
            yield return edge.Doubt(
                "century",
                "but its year has two digits, and could be in another century. "
                    + "Give the column a min and a max, such as min = 1930 and max = 2025."
            );
        }

        if (_unlikely is { } unlikely && !isBounded)
        {
            yield return unlikely.Doubt(
                "unlikely date",
                "which looks like a mistyped year or a spreadsheet's empty date. Give the column a min and a max."
            );
        }

        if (_mayBeYearFirst && _threePairs is { } pairs && IsYearFirstPlausible())
        {
            yield return pairs.Doubt(
                "date order",
                "but every date in the column could also have its year first. "
                    + "Set date_order = \"ymd\", \"dmy\" or \"mdy\" in the stage."
            );
        }

        // A spreadsheet that expects the other order converts the dates that it can, wrongly, and leaves the rest as text.
        if (_mayBeHalfSwapped && _swappable is { } converted && _leftAsText is { } left)
        {
            yield return converted.Doubt(
                "swapped dates",
                "but a spreadsheet may have swapped its day and month: all the dates that it converted have a day up to 12, "
                    + $"and all that it left as text, such as {CellText.Quote(left.Text)}, have a later one. "
                    + "Check the converted dates against the field sheets."
            );
        }
    }

    /// <summary>A spreadsheet shows a 0 that is formatted as a date as one of the last days of 1899.</summary>
    private static bool IsUnlikely(DateTime time) => time is { Year: < 1600 or > 2200 } or { Year: 1899, Month: 12, Day: >= 30 };

    /// <summary>
    /// Days taken for years scatter the dates over decades. Unless that tells the orders apart, hyphens hint at year first.
    /// </summary>
    private bool IsYearFirstPlausible()
    {
        var isScattered = _ifYearFirst.Length > 4 * _asRead.Length && _ifYearFirst.Length.TotalDays > 15 * 365;
        return _hasHyphens ? !isScattered : 4 * _ifYearFirst.Length < _asRead.Length;
    }

    private void AddYearLast(WrittenDay written, Sighting sighting)
    {
        if (written.IfYearFirst is not { } other)
        {
            _mayBeYearFirst = false;
            return;
        }

        _threePairs ??= other == sighting.Time.Date ? null : sighting;
        _hasHyphens |= written.Mark == '-';
        _asRead.Add(sighting.Time);
        _ifYearFirst.Add(other);
    }

    /// <summary>A cell and how it was read.</summary>
    private sealed record Sighting(int Row, string Text, DateTime Time)
    {
        public ColumnDoubt Doubt(string rule, string but) =>
            new(Severity.Warning, rule, Row, $"{CellText.Quote(Text)} was read as {Time:d MMMM yyyy}, {but}");
    }

    /// <summary>The span from the first of some dates to the last.</summary>
    private sealed class Extent
    {
        private DateTime _first = DateTime.MaxValue;
        private DateTime _last = DateTime.MinValue;

        public TimeSpan Length => _last - _first;

        public void Add(DateTime time)
        {
            _first = time < _first ? time : _first;
            _last = time > _last ? time : _last;
        }
    }
}
