using Quadrat.Core.Problems;
using Quadrat.Core.Stages;
using Quadrat.Ingest.Sheets;

namespace Quadrat.Ingest.Sources;

/// <summary>Finds a table by its declared columns, whatever the separator, the sheet and the title rows above it.</summary>
internal static class HeaderSearch
{
    /// <returns>The sheet, read as far as its header.</returns>
    /// <exception cref="BadDataException">No row, or more than one sheet, has the columns.</exception>
    public static (Sheet Sheet, Header Header) Open(InputFile file, Source source)
    {
        var tried = new List<(Sheet Sheet, Header? Best)>();
        Sheet? chosen = null;
        try
        {
            foreach (var sheet in SheetFile.Readings(file, source.CodePage))
            {
                tried.Add((sheet, null));
                tried[^1] = (sheet, IsWanted(sheet, source) ? BestHeader(sheet, source) : null);
                if (sheet.Separator is not null && tried[^1].Best is { IsComplete: true, Found: > 1 })
                {
                    break;
                }
            }

            (chosen, var header) = Choose(file, source, tried);
            return (chosen, header);
        }
        finally
        {
            tried.Where(reading => reading.Sheet != chosen).ToList().ForEach(reading => reading.Sheet.Dispose());
        }
    }

    private static bool IsWanted(Sheet sheet, Source source) =>
        sheet.Name is null
        || source.SheetName is null
        || sheet.Name.Trim().Equals(source.SheetName, StringComparison.OrdinalIgnoreCase);

    /// <summary>The first row with every required column, or else the nearest to it; null for an empty sheet.</summary>
    private static Header? BestHeader(Sheet sheet, Source source)
    {
        Header? best = null;
        while (best is not { IsComplete: true } && sheet.Line <= Limits.RowsAboveHeader && sheet.Read())
        {
            if (!sheet.IsBlankFrom(Limits.Columns))
            {
                throw Limits.Exceeded(
                    sheet.File,
                    sheet.Line,
                    $"The row has more than {Limits.Columns:N0} columns, the limit. Check that the file is a table."
                );
            }

            var header = sheet.IsBlankFrom(0) ? null : new Header(sheet.Cells(), sheet.Line, source.Columns);
            best = header is not null && (best is null || header.IsComplete || header.Found > best.Found) ? header : best;
        }

        return best;
    }

    private static (Sheet, Header) Choose(InputFile file, Source source, List<(Sheet Sheet, Header? Best)> tried)
    {
        var complete = tried.Where(reading => reading.Best is { IsComplete: true }).ToList();
        if (complete is [{ Sheet.Name: not null }, _, ..])
        {
            var names = string.Join(" and ", complete.Select(reading => CellText.Quote(reading.Sheet.Name!)));
            throw Refusal(
                file,
                "several sheets",
                $"The sheets {names} each have the columns. Name one in the stage's sheet setting."
            );
        }

        if (!tried.Any(reading => IsWanted(reading.Sheet, source)) && source.SheetName is { } wanted)
        {
            var names = tried.Select(reading => reading.Sheet.Name!);
            throw Refusal(file, "missing sheet", $"The workbook has no sheet \"{wanted}\". {Spelling.Suggest(wanted, names)}");
        }

        var (sheet, best) = tried.OrderByDescending(reading => (reading.Best?.IsComplete, reading.Best?.Found)).FirstOrDefault();
        return best switch
        {
            null => throw Refusal(file, "empty file", "The file is empty. Export or copy it again."),
            { Found: 0 } => throw Refusal(
                file,
                "missing column",
                $"No row in the first {Limits.RowsAboveHeader} names any of the columns "
                    + $"{string.Join(", ", source.Columns.Select(column => column.Header))}. The file starts "
                    + $"{CellText.Quote(string.Join(", ", best.Headings))}. Check that it is the right file and has a header."
            ),
            _ => (sheet, best),
        };
    }

    private static BadDataException Refusal(InputFile file, string rule, string message) =>
        new(rule, message, file.Path);
}
