using Quadrat.Core.Problems;

namespace Quadrat.Core.Tables;

/// <summary>Immutable named columns of one length: what every stage reads and writes.</summary>
public sealed class Table
{
    /// <summary>The column that names a row's raw file, relative to the workspace.</summary>
    public const string FileColumn = "_file";

    /// <summary>The column that holds a row's line in its raw file, counted from 1.</summary>
    public const string LineColumn = "_line";

    private static readonly string[] PlaceColumns = [FileColumn, LineColumn];

    private readonly Dictionary<string, Column> _byName = [];

    public Table(params IEnumerable<Column> columns)
    {
        Columns = [.. columns];
        RowCount = Columns.Count == 0 ? 0 : Columns[0].Length;
        foreach (var column in Columns)
        {
            if (column.Length != RowCount)
            {
                throw new ArgumentException($"Column {column.Name} has {column.Length} rows, not {RowCount}.", nameof(columns));
            }

            if (!_byName.TryAdd(column.Name, column))
            {
                throw new PipelineException($"Two columns are named \"{column.Name}\". Rename one of them.");
            }
        }
    }

    public IReadOnlyList<Column> Columns { get; }

    public int RowCount { get; }

    public IEnumerable<string> ColumnNames => Columns.Select(column => column.Name);

    public Column this[string name] =>
        _byName.GetValueOrDefault(name)
        ?? throw new PipelineException($"There is no column \"{name}\". {Spelling.Suggest(name, ColumnNames)}");

    public bool Has(string name) => _byName.ContainsKey(name);

    /// <summary>A copy of a column's numbers, with NaN for missing.</summary>
    public double[] Numbers(string name) =>
        this[name] switch
        {
            NumberColumn numbers => numbers.Values.ToArray(),
            TextColumn { Levels.Count: 0 } => [.. Enumerable.Repeat(double.NaN, RowCount)],
            var text => throw new PipelineException(
                $"Column \"{name}\" must hold numbers, but holds text such as \"{((TextColumn)text).Levels[0]}\"."
            ),
        };

    /// <summary>A column of any type as text, with null for missing.</summary>
    public string?[] Texts(string name) => [.. Enumerable.Range(0, RowCount).Select(this[name].Text)];

    public Table Select(params IEnumerable<string> names) => new(names.Distinct().Select(name => this[name]));

    /// <summary>The named columns, and each row's raw file and line where the table has kept them.</summary>
    public Table SelectWithPlaces(params IEnumerable<string> names) => Select(names.Concat(PlaceColumns.Where(Has)));

    public Table WithoutPlaces() => Select(ColumnNames.Except(PlaceColumns));

    /// <summary>Adds a column, or replaces the one of its name in place.</summary>
    public Table With(Column column) =>
        new(Has(column.Name) ? Columns.Select(old => old.Name == column.Name ? column : old) : Columns.Append(column));

    public Table Take(IEnumerable<int> rows)
    {
        var indexes = rows.ToArray();
        return new Table(Columns.Select(column => column.Take(indexes)));
    }

    public Table Where(Func<int, bool> keepRow) => Take(Enumerable.Range(0, RowCount).Where(keepRow));

    /// <summary>A stable sort by the named columns.</summary>
    public Table OrderBy(params IEnumerable<string> names)
    {
        var keys = names.Select(name => this[name]).ToArray();
        return Take(Enumerable.Range(0, RowCount).Order(Comparer<int>.Create(CompareRows)));

        int CompareRows(int row, int otherRow)
        {
            foreach (var key in keys)
            {
                var order = key.Compare(row, otherRow);
                if (order != 0)
                {
                    return order;
                }
            }

            return 0;
        }
    }

    /// <summary>The rows of tables that have the first one's columns, one table after another.</summary>
    public static Table Stack(IReadOnlyList<Table> tables) =>
        tables.Count switch
        {
            0 => new Table(),
            1 => tables[0],
            _ => new Table(tables[0].ColumnNames.Select(name => Stack([.. tables.Select(table => table[name])]))),
        };

    private static Column Stack(Column[] parts)
    {
        var name = parts[0].Name;
        var description = parts[0].Description;
        if (parts.Any(part => part is TextColumn))
        {
            var cells = parts.SelectMany(part => Enumerable.Range(0, part.Length).Select(part.Text));
            return new TextColumn(name, cells) { Description = description };
        }

        var values = new double[parts.Sum(part => part.Length)];
        var filled = 0;
        foreach (var part in parts.Cast<NumberColumn>())
        {
            part.Values.CopyTo(values.AsSpan(filled));
            filled += part.Length;
        }

        return new NumberColumn(name, values, parts.All(part => part.Type == ColumnType.Integer)) { Description = description };
    }
}
