using System.Text;
using System.Text.RegularExpressions;
using Quadrat.Core.Problems;
using Quadrat.Core.Tables;

namespace Quadrat.Reports.Text;

/// <summary>Writes a table's rows as a Markdown pipe table.</summary>
internal sealed partial class MarkdownTable(Table table, LevelNames names, bool unreliable)
{
    private const string Missing = "–";
    private const int TypedDigits = 4;

    private readonly Dictionary<Column, bool> _typed = [];

    /// <param name="columns">As a template gives them, such as <c>mean [lower upper]:2</c>; none means all.</param>
    /// <param name="headers">Markdown; none means the columns' names.</param>
    public string Write(IReadOnlyList<string> columns, IReadOnlyList<string> headers, int rowCount)
    {
        List<Field> fields =
            columns.Count == 0 ? [.. table.Columns.Select(column => new Field(column))] : [.. columns.Select(Parse)];
        if (headers.Count > 0 && headers.Count != fields.Count)
        {
            throw new PipelineException(
                $"\"headers\" has {headers.Count} entries for {fields.Count} columns. Use | between them if one has a comma."
            );
        }

        var text = new StringBuilder();
        Line(headers.Count > 0 ? headers : fields.Select(field => names.Of(field.Value.Name)));
        Line(fields.Select(field => field.Value is TextColumn ? "---" : "---:"));
        for (var row = 0; row < rowCount; row++)
        {
            Line(fields.Select(field => Cell(field, row)));
        }

        return text.ToString();

        void Line(IEnumerable<string> cells) => text.Append("| ").AppendJoin(" | ", cells).Append(" |\n");
    }

    private Field Parse(string column)
    {
        if (table.Has(column) || FieldSyntax().Match(column) is not { Success: true, Groups: var parts })
        {
            return new Field(table[column]);
        }

        var interval = parts["lower"].Success
            ? (table[parts["lower"].Value], table[parts["upper"].Value])
            : ((Column, Column)?)null;
        return new Field(table[parts["name"].Value], parts["format"].Value, interval);
    }

    private string Cell(Field field, int row)
    {
        if (field.Value.Text(row) is not { } text)
        {
            return Missing;
        }

        if (field.Value is TextColumn)
        {
            return field.Format == "code" ? MarkdownText.Code(text, inTable: true) : names.Of(text);
        }

        var interval =
            field.Interval is var (lower, upper) && !(lower.IsMissing(row) && upper.IsMissing(row))
                ? $" ({Number(lower, row, field.Format)} to {Number(upper, row, field.Format)})"
                : "";
        var mark = unreliable && field.Value.Type == ColumnType.Real ? MarkdownText.UnreliableMark : "";
        return Number(field.Value, row, field.Format) + interval + mark;
    }

    /// <summary>Whether the numbers look typed, such as 0.0001 and 0.75, so that padding them with zeros would mislead.</summary>
    private bool IsTyped(NumberColumn column)
    {
        if (!_typed.TryGetValue(column, out var typed))
        {
            typed = column.Values.ToArray().All(value => !double.IsFinite(value) || NumberText.DigitsOf(value) <= TypedDigits);
            _typed[column] = typed;
        }

        return typed;
    }

    private string Number(Column column, int row, string format)
    {
        if (column is not NumberColumn numbers || column.IsMissing(row))
        {
            return Missing;
        }

        var value = numbers.Values[row];
        return format switch
        {
            "" when IsTyped(numbers) => NumberText.Exact(value),
            "" or "code" => NumberText.Significant(value),
            "p" => NumberText.Probability(value),
            ['%', .. var decimals] => NumberText.Percent(value, int.Parse($"0{decimals}")),
            _ => NumberText.Fixed(value, int.Parse(format)),
        };
    }

    [GeneratedRegex(@"^(?<name>[^\[]+?)\s*(\[\s*(?<lower>\S+)\s+(?<upper>[^\s\]]+)\s*\])?(:(?<format>[0-9]|%[0-9]?|p|code))?$")]
    private static partial Regex FieldSyntax();

    /// <summary>One column as it is shown, with its format and any interval that is joined to it.</summary>
    private sealed record Field(Column Value, string Format = "", (Column Lower, Column Upper)? Interval = null);
}
