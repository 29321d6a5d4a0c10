namespace Quadrat.Core.Tables;

/// <summary>What a column holds, by the names of SQLite's types.</summary>
public enum ColumnType
{
    Integer,
    Real,
    Text,
}

/// <summary>One named, immutable column. Dates and identifiers are text.</summary>
public abstract class Column(string name)
{
    public string Name { get; } = name;

    /// <summary>What the column means, with its unit; carried into exports.</summary>
    public string Description { get; init; } = "";

    public abstract ColumnType Type { get; }

    public abstract int Length { get; }

    /// <summary>The cell as a long, a double, a string, or null where missing.</summary>
    public abstract object? this[int row] { get; }

    public abstract bool IsMissing(int row);

    /// <summary>The cell as text that reads back to the same value, or null where missing.</summary>
    public abstract string? Text(int row);

    /// <summary>Orders two cells, missing first.</summary>
    public abstract int Compare(int row, int otherRow);

    public abstract Column Take(ReadOnlySpan<int> rows);

    /// <summary>Successive rows without a copy. Text keeps all its levels, so this is only for storing in parts.</summary>
    public abstract Column Slice(int start, int length);

    public abstract Column Named(string name, string? description = null);

    /// <summary>A column of the narrowest type that holds every cell; flags become 0 and 1.</summary>
    public static Column FromCells(string name, IReadOnlyList<object?> cells)
    {
        if (cells.Any(cell => cell is string))
        {
            return new TextColumn(name, cells.Select(cell => cell?.ToString()));
        }

        var values = cells.Select(cell => cell is null ? double.NaN : Convert.ToDouble(cell)).ToArray();
        return new NumberColumn(name, values, isInteger: !cells.Any(cell => cell is double or float));
    }
}
