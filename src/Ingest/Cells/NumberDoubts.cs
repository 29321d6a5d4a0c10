using Quadrat.Core.Problems;
using Quadrat.Ingest.Sheets;

namespace Quadrat.Ingest.Cells;

/// <summary>
/// Gathers what a user should know of how a column's numbers were read. Each matter is told once, at its first cell.
/// </summary>
internal sealed class NumberDoubts(DeclaredColumn declared)
{
    /// <summary>More cells with a thousands mark than this are a habit and no slip.</summary>
    private const int MostSlips = 3;

    private const int FewestToCompare = 3;

    private readonly List<(int Row, string Text, double Value)> _thousands = [];
    private (int Row, double Value)? _percentage;
    private double? _plainNumber;
    private ColumnDoubt? _long;
    private ColumnDoubt? _limit;
    private int _limits;

    /// <summary>A number that a workbook or a correction gave.</summary>
    public void AddStored(int row, CellOrigin origin, double value)
    {
        if (origin == CellOrigin.Percentage)
        {
            _percentage ??= (row, value);
        }
        else if (origin == CellOrigin.Stored && value != 0)
        {
            _plainNumber ??= value;
        }
    }

    /// <summary>A number so large that it may differ from the one written.</summary>
    public void AddLong(int row, ReadOnlySpan<char> text)
    {
        if (_long is null && !text.ContainsAnyExceptInRange('0', '9'))
        {
            var message =
                $"\"{text}\" has too many digits to be kept exactly. If it is an identifier, declare the column as text.";
            _long = new ColumnDoubt(Severity.Warning, "long number", row, message);
        }
    }

    /// <summary>A number such as 4,567 whose one mark was taken to follow thousands.</summary>
    public void AddThousands(int row, ReadOnlySpan<char> text, double value)
    {
        if (_thousands.Count <= MostSlips && text.Length <= "999,999".Length)
        {
            _thousands.Add((row, new string(text), value));
        }
    }

    public void AddLimit(int row, string text, double value)
    {
        _limits++;
        var message = $"{CellText.Quote(text)} was read as {(double.IsNaN(value) ? "missing" : value)}.";
        _limit ??= new ColumnDoubt(Severity.Note, "limit of detection", row, message);
    }

    /// <param name="values">The column as it was read.</param>
    public IEnumerable<ColumnDoubt> All(ReadOnlyMemory<double> values)
    {
        foreach (var slip in SlippedMarks(values))
        {
            yield return slip;
        }

        if (_long is not null)
        {
            yield return _long;
        }

        if (_limit is not null)
        {
            yield return _limit with
            {
                Message = $"{_limit.Message} Cells that give a limit in this column: {_limits:N0}.",
            };
        }

        if (_percentage is var (row, value))
        {
            yield return PercentageDoubt(row, value);
        }
    }

    /// <summary>The few cells with a thousands mark that would fit the column far better if it were a decimal mark.</summary>
    private List<ColumnDoubt> SlippedMarks(ReadOnlyMemory<double> values)
    {
        if (_thousands.Count is 0 or > MostSlips)
        {
            return [];
        }

        var marked = _thousands.ConvertAll(cell => cell.Row);
        var others = values.ToArray().Where((value, row) => !double.IsNaN(value) && !marked.Contains(row)).ToList();
        if (others.Count < FewestToCompare || others.TrueForAll(double.IsInteger))
        {
            return [];
        }

        var largest = others.Max(Math.Abs);
        return
        [
            .. from cell in _thousands
            where Math.Abs(values.Span[cell.Row]) > 30 * largest
            let message = $"{CellText.Quote(cell.Text)} was read as {cell.Value}, but the column's other numbers reach only "
                + $"{largest}. If its mark is a decimal mark, correct the cell."
            select new ColumnDoubt(Severity.Warning, "thousands mark", cell.Row, message),
        ];
    }

    private ColumnDoubt PercentageDoubt(int row, double value)
    {
        var shown = $"{100 * value:G15}";
        if (declared.Measurements.IsInPercent)
        {
            return new ColumnDoubt(Severity.Note, "percentage", row, $"{shown}% was read as {shown}, in the column's unit.");
        }

        var beside = _plainNumber is null ? "" : $", but the column also has plain numbers such as {_plainNumber}";
        return new ColumnDoubt(
            _plainNumber is null ? Severity.Note : Severity.Warning,
            "percentage",
            row,
            $"{shown}% was read as {value}{beside}. To read it as {shown}, give the column unit = \"%\"."
        );
    }
}
