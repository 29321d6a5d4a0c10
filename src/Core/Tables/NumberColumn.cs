namespace Quadrat.Core.Tables;

/// <summary>Numbers, with NaN for missing. The column takes over the memory that it is given.</summary>
public sealed class NumberColumn(string name, ReadOnlyMemory<double> values, bool isInteger = false) : Column(name)
{
    public ReadOnlySpan<double> Values => values.Span;

    public override ColumnType Type => isInteger ? ColumnType.Integer : ColumnType.Real;

    public override int Length => values.Length;

    public override object? this[int row] =>
        IsMissing(row) ? null
        : isInteger ? (long)Values[row]
        : (object)Values[row];

    public override bool IsMissing(int row) => double.IsNaN(Values[row]);

    public override string? Text(int row) => this[row]?.ToString();

    public override int Compare(int row, int otherRow) => Values[row].CompareTo(Values[otherRow]);

    public override Column Take(ReadOnlySpan<int> rows)
    {
        var source = Values;
        var taken = new double[rows.Length];
        for (var i = 0; i < rows.Length; i++)
        {
            taken[i] = source[rows[i]];
        }

        return new NumberColumn(Name, taken, isInteger) { Description = Description };
    }

    public override Column Slice(int start, int length) =>
        new NumberColumn(Name, values.Slice(start, length), isInteger) { Description = Description };

    public override Column Named(string name, string? description = null) =>
        new NumberColumn(name, values, isInteger) { Description = description ?? Description };
}
