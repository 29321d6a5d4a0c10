using System.Collections;
using Fluid;
using Fluid.Values;
using Quadrat.Core.Problems;
using Quadrat.Core.Tables;

namespace Quadrat.Reports.Liquid;

/// <summary>A table as a list of rows, which stays in columns until a row is asked for.</summary>
internal sealed class TableValue : ListValue
{
    public TableValue(Table table, bool unreliable = false)
        : base(new Rows(table, unreliable))
    {
        Table = table;
        Unreliable = unreliable;
    }

    public Table Table { get; }

    public override string Markdown => $"a table of {Table.RowCount} rows";

    protected override IEnumerable<string> Members => [.. base.Members, "columns"];

    public static TableValue Of(FluidValue value) =>
        value as TableValue ?? throw new PipelineException("A table is needed here, such as tables[\"stage\"].");

    public TableValue With(Table table) => new(table, Unreliable);

    public override string ToStringValue() => Markdown;

    public override ValueTask<FluidValue> GetValueAsync(string name, TemplateContext context) =>
        name == "columns" ? new ListValue([.. Table.ColumnNames.Select(TextValue.Data)]) : base.GetValueAsync(name, context);

    /// <summary>Makes each row only when a template asks for it.</summary>
    private sealed class Rows(Table table, bool unreliable) : IReadOnlyList<FluidValue>
    {
        public int Count => table.RowCount;

        public FluidValue this[int row] =>
            new Lookup("column", table.ColumnNames, name => table.Has(name) ? Cell(table[name], row) : null);

        public IEnumerator<FluidValue> GetEnumerator() => Enumerable.Range(0, Count).Select(row => this[row]).GetEnumerator();

        IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

        // Whole-number columns hold years, identifiers and counts, which are not estimates.
        private FluidValue Cell(Column column, int row)
        {
            if (column is NumberColumn numbers)
            {
                return new Quantity(numbers.Values[row]) { Unreliable = unreliable && column.Type == ColumnType.Real };
            }

            return column.Text(row) is { } text ? TextValue.Data(text) : NilValue.Instance;
        }
    }
}
