using Quadrat.Ingest.Cells;

namespace Quadrat.Ingest.Drafting;

/// <summary>Names the columns of tables that are read as one, and says how each is to be found.</summary>
internal static class DraftColumns
{
    /// <param name="longTime">The name for the years in the headings, if a column for each year is to be read as rows.</param>
    public static List<DraftColumn> Of(IReadOnlyList<FoundTable> tables, string? longTime)
    {
        var header = tables.MaxBy(table => table.Header.Headings.Length)!.Header;
        var series = HeadingSeries.Of(header.Headings);
        var groups = header
            .Headings.Index()
            .GroupBy(column =>
                longTime is not null && series.PatternOf(column.Item) is { } pattern ? (pattern, -1) : (column.Item, column.Index)
            );
        var columns = new List<DraftColumn>();
        foreach (var group in groups)
        {
            var (heading, position) = group.Key;
            var cells = group
                .SelectMany(column => tables.SelectMany(table => table.Cells(column.Index, column.Item)))
                .CountBy(cell => cell);
            var column = Declare(header, heading, position, cells.ToDictionary(), columns);
            if (position >= 0 && tables.FirstOrDefault(table => table.PositionOf(position, heading) < 0) is { } lacking)
            {
                column.IsOptional = true;
                column.Doubts.Add($"{lacking.Sheet ?? lacking.File.Name} has no such column, so its cells are missing there.");
            }

            if (heading.Length > 0 || column.Cells.Keys.Any(cell => cell.Length > 0))
            {
                columns.Add(column);
            }
        }

        if (longTime is not null)
        {
            columns.Add(FromName(longTime, "heading", CellType.Integer, columns));
        }

        columns.AddRange(FromNames(tables, columns));
        return columns;
    }

    private static DraftColumn Declare(
        HeaderGuess header,
        string heading,
        int position,
        Dictionary<string, int> cells,
        List<DraftColumn> earlier
    )
    {
        var name = Names.Free(heading == "*" ? "size" : Names.OfColumn(heading, position), earlier.Select(column => column.Name));
        var isFoundByName = name == heading.ToLowerInvariant().Replace(' ', '_').Replace('.', '_');
        var hasLookAlike = header.Headings.Count(other => Names.Simplify(other) == Names.Simplify(heading)) > 1;
        var isAmbiguous = heading.Length == 0 || header.Headings.Count(other => other == heading) > 1;
        var unitBelow = header.Units.ElementAtOrDefault(position)?.Trim('(', ')', '[', ']') ?? "";
        return new DraftColumn(name, heading)
        {
            NeedsHeader = !isFoundByName || hasLookAlike,
            Position = isAmbiguous ? position + 1 : null,
            Cells = cells,
            Unit = Names.UnitIn(heading) ?? (Names.IsUnit(unitBelow) ? unitBelow : null),
        };
    }

    /// <summary>
    /// Stacked sheets get a column that tells them apart, and so do files, unless they differ by a year that they hold.
    /// </summary>
    private static List<DraftColumn> FromNames(IReadOnlyList<FoundTable> tables, List<DraftColumn> columns)
    {
        var lacksYear = !columns.Exists(column => Names.IsPeriod(column.Name));
        var sheets = tables.Select(table => table.Sheet).OfType<string>().Distinct().ToList();
        var files = tables.Select(table => table.File.Name).Distinct().ToList();
        if (sheets.Count > 1)
        {
            return lacksYear && EachHasAYear(sheets)
                ? [FromName("year", "sheet", CellType.Integer, columns)]
                : [FromName("sheet", "sheet", CellType.Text, columns)];
        }

        if (files.Count > 1 && !files.Exists(Names.Year.IsMatch))
        {
            return [FromName("file", "file", CellType.Text, columns)];
        }

        return files.Count > 1 && lacksYear && EachHasAYear(files) ? [FromName("year", "file", CellType.Integer, columns)] : [];
    }

    private static bool EachHasAYear(List<string> names) =>
        names.TrueForAll(name => Names.Year.Count(name) == 1) && names.DistinctBy(Names.YearIn).Count() > 1;

    private static DraftColumn FromName(string name, string from, CellType type, List<DraftColumn> columns) =>
        new(Names.Free(Names.OfColumn(name, 0), columns.Select(column => column.Name)), "")
        {
            From = from,
            Type = type,
            Reason =
                from == "heading" ? "Each year's columns are read as a row of their own." : $"Taken from each {from}'s name.",
        };
}
