namespace Quadrat.Ingest.Cells;

/// <summary>Stores dates and times as ISO text, which sorts in order and which SQLite's date functions read.</summary>
internal sealed class DateColumnReader(DeclaredColumn declared, int mostRows, DateCells cells)
    : TextColumnReader(declared, mostRows)
{
    /// <summary>By so many spellings the order is plain, and more would only cost memory.</summary>
    private const int MostSpellingsWeighed = 10_000;

    /// <summary>A spelling is read only once, but each of its cells counts as evidence of the file's order.</summary>
    private readonly Dictionary<string, WrittenDay> _withYearLast = [];

    public override CellFault? Store(int row, ReadOnlySpan<char> text, CellOrigin origin)
    {
        if (_withYearLast.Count > 0 && _withYearLast.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(text, out var written))
        {
            cells.Dates.Weigh(written, text, out _);
        }

        return base.Store(row, text, origin);
    }

    public override IEnumerable<ColumnDoubt> Doubts(int rows) => cells.Doubts.All();

    protected override CellFault? Standardise(int row, string text, CellOrigin origin, out string level)
    {
        var fault = cells.Read(row, text, origin, out var time, out var isUtc);
        if (
            fault is null
            && _withYearLast.Count < MostSpellingsWeighed
            && cells.Dates.LastDay is { Form: DayForm.YearLast } written
        )
        {
            _withYearLast[text] = written;
        }

        level = Declared.Type == CellType.Date ? $"{time:yyyy-MM-dd}" : $"{time:yyyy-MM-dd HH:mm:ss.FFF}{(isUtc ? "Z" : "")}";
        return fault;
    }
}
