namespace Quadrat.Core.Tables;

/// <summary>Compares a table's rows, given by number, on some of its columns.</summary>
public sealed class RowKey(Table table, IEnumerable<string> names) : IEqualityComparer<int>
{
    private readonly Column[] _columns = [.. names.Select(name => table[name])];

    public bool IsComplete(int row) => !Array.Exists(_columns, column => column.IsMissing(row));

    /// <summary>The key in the form that names a row in the corrections table: <c>plot=1; tag=7</c>.</summary>
    public string Describe(int row) => string.Join("; ", _columns.Select(column => $"{column.Name}={column.Text(row)}"));

    public bool Equals(int x, int y)
    {
        foreach (var column in _columns)
        {
            if (Bits(column, x) != Bits(column, y))
            {
                return false;
            }
        }

        return true;
    }

    public int GetHashCode(int obj)
    {
        var hash = default(HashCode);
        foreach (var column in _columns)
        {
            hash.Add(Bits(column, obj));
        }

        return hash.ToHashCode();
    }

    private static long Bits(Column column, int row)
    {
        if (column is TextColumn texts)
        {
            return texts.Codes[row];
        }

        // Zero has two bit patterns and NaN has many, yet each is one value.
        var number = ((NumberColumn)column).Values[row];
        return number switch
        {
            0 => 0,
            double.NaN => -1,
            _ => BitConverter.DoubleToInt64Bits(number),
        };
    }
}
