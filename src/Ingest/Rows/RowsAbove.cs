using Quadrat.Ingest.Cells;
using Quadrat.Ingest.Sheets;

namespace Quadrat.Ingest.Rows;

/// <summary>The numbers of the rows read so far, against which a sheet's current row can be tried as a summary.</summary>
/// <param name="positions">The places of the columns of numbers.</param>
internal sealed class RowsAbove(Sheet sheet, int[] positions, bool? decimalComma)
{
    /// <summary>How far back a total may reach over subtotals, short of the top.</summary>
    private const int MostBlocks = 30;

    private static readonly SummaryLabel UnlabelledSum = new("", Statistic.Sum, IsBare: false);

    private readonly NumberReader _reader = new(new Convention(decimalComma ?? false), sheet.Separator);
    private readonly List<double>[] _columns = [.. positions.Select(_ => new List<double>())];
    private readonly List<double> _sums = [.. positions.Select(_ => 0.0)];
    private readonly List<int> _blockStarts = [0];

    public int Count { get; private set; }

    /// <summary>The numbers of the current row, with NaN where it has none.</summary>
    public double[] Numbers() => Array.ConvertAll(positions, NumberAt);

    /// <summary>Takes in a row as data.</summary>
    public void Add(double[] numbers)
    {
        Count++;
        foreach (var (index, number) in numbers.Index())
        {
            _columns[index].Add(number);
            _sums[index] += double.IsNaN(number) ? 0 : number;
        }
    }

    /// <summary>Marks a summary, after which a subtotal starts afresh.</summary>
    public void EndBlock()
    {
        if (_blockStarts[^1] < Count)
        {
            _blockStarts.Add(Count);
        }
    }

    public bool AreSummarisedBy(SummaryLabel label)
    {
        var starts = _blockStarts.TakeLast(MostBlocks).Reverse().Append(0).Distinct();
        return starts.Any(start => start < Count && Agree(label, start));
    }

    /// <summary>The running sums rule out most rows without a pass over the columns.</summary>
    public bool AddUpToThisRow() =>
        positions.Where((position, index) => IsShownAs(_sums[index], position)).Any() && Agree(UnlabelledSum, 0);

    /// <summary>Whether the statistic explains at least half of the row's numbers, or all if its label says little.</summary>
    private bool Agree(SummaryLabel label, int start)
    {
        var explained = 0;
        var unexplained = 0;
        foreach (var (index, position) in positions.Index())
        {
            var number = NumberAt(position);
            var values = _columns[index][start..].FindAll(value => !double.IsNaN(value));
            if (double.IsNaN(number))
            {
                continue;
            }

            // A number that all the rows share, such as their year, would fit any label, and so proves nothing.
            var isShared = values.Count > 0 && values.TrueForAll(value => value == number);
            var fits = values.Count > 0 && IsShownAs(label.Of(values), position);
            explained += fits && (!isShared || label.IsPlainTotal || _blockStarts.Count > 1) ? 1 : 0;
            unexplained += fits || isShared ? 0 : 1;
        }

        return explained > 0 && unexplained <= (label.IsEveryday ? 0 : explained);
    }

    /// <summary>Whether a cell holds this value, rounded to as many decimals as the cell has.</summary>
    private bool IsShownAs(double value, int position)
    {
        var text = sheet[position];
        var mark = text.LastIndexOf(decimalComma == true && !sheet.IsTyped(position) ? ',' : '.');
        var decimals = mark < 0 ? 0 : text.Length - 1 - mark;

        // Rounding to a small whole number would be too easy a match.
        var rounding = decimals == 0 && Math.Abs(value) < 20 ? 0 : 0.5 * Math.Pow(10, -decimals);
        return Math.Abs(NumberAt(position) - value) <= rounding + 1e-9 * Math.Abs(value);
    }

    private double NumberAt(int position)
    {
        var text = sheet[position];
        if (sheet.IsTyped(position))
        {
            return NumberReader.TryStandard(text, out var stored) ? stored : double.NaN;
        }

        return !text.IsEmpty && _reader.Read(text, isInteger: false, out var written) is null ? written : double.NaN;
    }
}
