namespace Quadrat.Core.Tables;

/// <summary>Builds a small table a row at a time; each column takes the type of its cells.</summary>
public sealed class TableBuilder(params IReadOnlyList<string> names)
{
    private readonly List<object?[]> _rows = [];

    public TableBuilder Add(params object?[] cells)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(cells.Length, names.Count);
        _rows.Add(cells);
        return this;
    }

    public Table Build() => new(names.Select((name, index) => Column.FromCells(name, [.. _rows.Select(row => row[index])])));
}
