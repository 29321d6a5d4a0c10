using Quadrat.Core.Problems;
using Quadrat.Ingest.Sheets;

namespace Quadrat.Ingest.Cells;

/// <summary>
/// Gathers what a user should know of how a column's numbers were read. Each matter is told once, at its first cell.
/// </summary>
internal sealed class NumberDoubts(DeclaredColumn declared)
{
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

    public void AddLimit(int row, string text, double value)
    {
        _limits++;
        var message = $"{CellText.Quote(text)} was read as {(double.IsNaN(value) ? "missing" : value)}.";
        _limit ??= new ColumnDoubt(Severity.Note, "limit of detection", row, message);
    }

    public IEnumerable<ColumnDoubt> All()
    {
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
