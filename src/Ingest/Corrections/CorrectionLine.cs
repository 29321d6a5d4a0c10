using Quadrat.Core.Problems;
using Quadrat.Core.Tables;
using Quadrat.Ingest.Sheets;
using Quadrat.Ingest.Sources;

namespace Quadrat.Ingest.Corrections;

/// <summary>Reads one line of the corrections table, and adds what it cannot understand to the mistakes.</summary>
internal sealed class CorrectionLine(Table table, int row, Source source, List<Finding> mistakes)
{
    /// <summary>The stage that the line corrects.</summary>
    public string Target => Cell("table");

    public void Reject(string column, string message) =>
        mistakes.Add(Finding.AtRow(Severity.Error, "", message, table, row, column));

    public Correction Parse()
    {
        var terms = Terms("row");
        if (Cell("reason").Length == 0)
        {
            Reject("reason", "Say why the value was changed.");
        }

        var column = Cell("column") switch
        {
            "*" => Correction.WholeRow,
            "+" => Correction.NewRow,
            var name => Find(name, "column"),
        };
        if (column == Correction.NewRow && Cell("new").Length > 0)
        {
            terms.AddRange(Terms("new"));
        }

        var isPlaced = column != Correction.NewRow;
        var file = isPlaced ? terms.Find(term => term.Name == Table.FileColumn).Value : null;
        var conditions =
            from term in terms
            where !(isPlaced && term.Name == Table.FileColumn)
            select (isPlaced && term.Name == Table.LineColumn ? Correction.LineNumber : Find(term.Name, "row"), term.Value);
        var line = int.Parse(Cell(Table.LineColumn));
        return new Correction(line, Cell("row"), [.. conditions.Order()], column, Cell("old"), Cell("new"), Cell("reason"))
        {
            File = file,
        };
    }

    /// <summary>An apostrophe keeps a spreadsheet from taking a text for a formula, and is no part of the text.</summary>
    private string Cell(string name) =>
        table[name].Text(row) switch
        {
            ['\'', '=' or '+' or '-' or '@', ..] guarded => guarded[1..],
            var text => text ?? "",
        };

    private List<(string Name, string Value)> Terms(string column)
    {
        var terms = Cell(column)
            .Split(';', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
            .Select(term => term.Split('=', 2, StringSplitOptions.TrimEntries))
            .ToList();
        if (terms.Count > 0 && terms.TrueForAll(term => term.Length == 2))
        {
            return terms.ConvertAll(term => (term[0], term[1]));
        }

        var example = string.Join("; ", source.Key.DefaultIfEmpty(Table.LineColumn).Select(name => $"{name}=…"));
        Reject(column, $"{CellText.Quote(Cell(column))} does not name a row. Write it as {example}");
        return [];
    }

    /// <summary>A column's place among the declared ones, by its name or by any heading that it has in the files.</summary>
    private int Find(string name, string place)
    {
        var named = source
            .Columns.Index()
            .OrderBy(column => column.Item.Name != name)
            .Where(column =>
                column
                    .Item.Aliases.Append(column.Item.Header)
                    .Append(column.Item.Name)
                    .Contains(name, StringComparer.OrdinalIgnoreCase)
            )
            .ToList();
        if (named.Count == 0)
        {
            Reject(
                place,
                $"{Target} has no column \"{name}\". {Spelling.Suggest(name, source.Columns.Select(column => column.Name))}"
            );
        }

        return named.FirstOrDefault().Index;
    }
}
