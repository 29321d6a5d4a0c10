using Quadrat.Core.Stages;
using Quadrat.Ingest.Sheets;

namespace Quadrat.Ingest.Drafting;

/// <summary>A table as it was found in a file with no pipeline to go by: its headings, and the cells of its first rows.</summary>
/// <param name="Sheet">The worksheet or archive member, if the file has several.</param>
internal sealed record FoundTable(InputFile File, string? Sheet, char? Separator, HeaderGuess Header, List<string[]> Rows)
{
    /// <summary>Enough to guess from. The draft is then tried on the whole file.</summary>
    private const int MostRowsRead = 50_000;

    private const int RowsToChooseSeparator = 300;

    /// <summary>One table for each sheet of the file that holds any.</summary>
    public static List<FoundTable> In(InputFile file)
    {
        var pages = SheetFile.Pages(file, null);
        var tables = pages.Select(page => OnPage(file, page, pages.Count > 1 ? page.Name : null)).OfType<FoundTable>().ToList();

        // Beside sheets of data, a sheet of one column is a page of notes.
        return tables.Exists(table => table.Header.Headings.Length > 1)
            ? tables.FindAll(table => table.Header.Headings.Length > 1)
            : tables;
    }

    /// <summary>The cells under a heading, which another file of the same table may have at another position.</summary>
    public IEnumerable<string> Cells(int position, string heading)
    {
        var own = PositionOf(position, heading);
        return Rows.Select(row => row.ElementAtOrDefault(own) ?? "");
    }

    /// <summary>Where this table has a heading that another has at the given position; -1 if it lacks it.</summary>
    public int PositionOf(int position, string heading) =>
        Header.Headings.ElementAtOrDefault(position) == heading
            ? position
            : Array.FindIndex(Header.Headings, own => Sources.Header.Fold(own) == Sources.Header.Fold(heading));

    private static FoundTable? OnPage(InputFile file, Page page, string? name)
    {
        var starts = page.Readings().Select(sheet => Read(sheet, RowsToChooseSeparator)).ToList();
        var chosen = starts.Index().MaxBy(start => Fitness(start.Item.Separator, start.Item.Rows)).Index;
        foreach (var (index, sheet) in page.Readings().Index())
        {
            var (separator, rows) = Read(sheet, index == chosen ? MostRowsRead : 0);
            if (rows.Count > 0)
            {
                var header = HeaderGuess.Of(rows);
                var data = rows.Skip(header.RowsAboveData).Where(row => IsData(row, header)).ToList();
                return data.Count == 0 ? null : new FoundTable(file, name, separator, header, data);
            }
        }

        return null;
    }

    private static (char? Separator, List<string[]> Rows) Read(Sheet sheet, int mostRows)
    {
        using (sheet)
        {
            var rows = new List<string[]>();
            while (rows.Count < mostRows && sheet.Read())
            {
                if (!sheet.IsBlankFrom(0))
                {
                    var width = Math.Min(sheet.Width, Limits.Columns);
                    rows.Add([.. Enumerable.Range(0, width).Select(position => Cell(sheet, position))]);
                }
            }

            return (sheet.Separator, rows);
        }
    }

    /// <summary>A workbook's number that is shown with leading zeros is an identifier.</summary>
    private static string Cell(Sheet sheet, int position)
    {
        var shown = new string(sheet.Shown(position));
        return CellShapes.DigitsToKeep.IsMatch(shown) ? shown : CellText.Normalise(new string(sheet[position]));
    }

    /// <summary>
    /// The right separator gives most rows one width. Spaces count only where no other separator does and they part values,
    /// and a comma loses a tie, since it may be a decimal mark.
    /// </summary>
    private static (int Rank, int Rows, bool Wins) Fitness(char? separator, List<string[]> rows)
    {
        var usual = rows.CountBy(row => row.Length)
            .Where(width => width.Key > 1)
            .Select(width => width.Value)
            .DefaultIfEmpty()
            .Max();
        var splitsMost = 2 * rows.Count(row => row.Length > 1) >= rows.Count && usual > 0;
        if (separator == ' ')
        {
            return (splitsMost && rows.Count(row => row.Any(CellShapes.IsValue)) * 2 >= rows.Count ? 1 : -1, usual, false);
        }

        return splitsMost ? (2, usual, separator != ',') : (0, -usual, separator == ',');
    }

    /// <summary>Leaves out notes and repeated headers, which would count against each column's type.</summary>
    private static bool IsData(string[] row, HeaderGuess header) =>
        !row.SequenceEqual(header.Headings) && !(row.Length == 1 && header.Headings.Length > 1);
}
