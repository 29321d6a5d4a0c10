using Quadrat.Ingest.Sheets;

namespace Quadrat.Ingest.Sources;

/// <summary>Finds a table on a page by its declared columns, whatever the separator and the title rows above it.</summary>
internal static class HeaderSearch
{
    /// <summary>The first cell of the files that Campbell Scientific's loggers write, which have two rows of units.</summary>
    private const string LoggerTable = "TOA5";

    /// <returns>
    /// The sheet, read as far as its header if that is complete, and the header or the nearest to one; null for an empty page.
    /// </returns>
    public static (Sheet Sheet, Header? Header) Open(Page page, Source source) =>
        source.HasHeader ? BestReading(page, sheet => BestHeader(sheet, source)) : OpenWithoutHeader(page, source);

    private static (Sheet Sheet, Header? Header) BestReading(Page page, Func<Sheet, Header?> search)
    {
        var tried = new List<(Sheet Sheet, Header? Header)>();
        (Sheet Sheet, Header? Header) best = default;
        try
        {
            foreach (var sheet in page.Readings())
            {
                // Any sentence has spaces, so they separate cells only where nothing else does.
                var isNeedless =
                    sheet.Separator == ' '
                    && tried.Exists(reading => reading.Header is { IsComplete: true, Headings.Length: > 1 });

                // The sheet is listed before the search, so that it is disposed even if that throws.
                tried.Add((sheet, null));
                tried[^1] = (sheet, isNeedless ? null : search(sheet));
                if (tried[^1].Header is { IsComplete: true, Found: > 1 })
                {
                    break;
                }
            }

            best = tried.OrderByDescending(reading => (reading.Header?.IsComplete, reading.Header?.Found)).First();
            return best;
        }
        finally
        {
            foreach (var (sheet, _) in tried.Where(reading => reading.Sheet != best.Sheet))
            {
                sheet.Dispose();
            }
        }
    }

    /// <summary>The first row, or pair of rows, with every required column, or else the nearest to it.</summary>
    private static Header? BestHeader(Sheet sheet, Source source)
    {
        Header? best = null;
        string[]? above = null;
        while (best is not { IsComplete: true } && NextFilledRow(sheet) is { } cells)
        {
            var header = new Header(cells, sheet.Line, source.Columns) { RowsOfUnits = above is [LoggerTable, ..] ? 2 : 0 };
            if (
                !header.IsComplete
                && above is not null
                && Joined(above, cells, sheet.Line, source) is { IsComplete: true } joined
            )
            {
                header = joined;
            }

            best = best is null || header.IsComplete || header.Found > best.Found ? header : best;
            above = cells;
        }

        return best;
    }

    /// <summary>
    /// Two rows as one header. A heading of the upper row stands over the columns to its right, up to the next.
    /// </summary>
    private static Header Joined(string[] upper, string[] lower, int line, Source source)
    {
        var headings = new string[Math.Max(upper.Length, lower.Length)];
        var group = "";
        for (var position = 0; position < headings.Length; position++)
        {
            var top = upper.ElementAtOrDefault(position) ?? "";
            var bottom = lower.ElementAtOrDefault(position) ?? "";
            group = top.Length > 0 ? top : group;
            headings[position] = bottom.Length == 0 || bottom == top ? top : $"{group} {bottom}".Trim();
        }

        return new Header(headings, line, source.Columns, lower);
    }

    /// <summary>
    /// Takes the separator that gives the rows enough cells. A comma may be a decimal mark, so it is tried late.
    /// </summary>
    private static (Sheet Sheet, Header? Header) OpenWithoutHeader(Page page, Source source)
    {
        var widths = new List<(char? Separator, int Width)>();
        foreach (var sheet in page.Readings())
        {
            using (sheet)
            {
                widths.Add((sheet.Separator, UsualWidth(sheet)));
            }
        }

        var needed = source.Columns.Max(column => column.Position) ?? 1;
        var (separator, width) = widths
            .OrderByDescending(reading => Math.Min(reading.Width, needed))
            .ThenBy(reading => reading.Separator == ' ')
            .ThenBy(reading => reading.Width == 1)
            .ThenBy(reading => reading.Separator == ',')
            .First();
        var header = new Header([.. Enumerable.Range(1, width).Select(place => $"column {place}")], 0, source.Columns);
        var (chosen, _) = BestReading(page, sheet => sheet.Separator == separator ? header : null);
        return (chosen, width == 0 ? null : header);
    }

    /// <summary>The commonest width among the first rows, since a title or a comment may come before the data.</summary>
    private static int UsualWidth(Sheet sheet)
    {
        const int RowsLookedAt = 10;
        var widths = new List<int>();
        while (widths.Count < RowsLookedAt && NextFilledRow(sheet) is { } cells)
        {
            if (cells[0] is not (['#'] or ['#', ' ', ..]))
            {
                widths.Add(cells.Length);
            }
        }

        return widths.Count == 0 ? 0 : widths.CountBy(width => width).MaxBy(rows => (rows.Value, rows.Key)).Key;
    }

    private static string[]? NextFilledRow(Sheet sheet)
    {
        while (sheet.Line <= Limits.RowsAboveHeader && sheet.Read())
        {
            // Split at spaces, a long sentence would seem too wide a row.
            if (sheet.Separator != ' ' && !sheet.IsBlankFrom(Limits.Columns))
            {
                var message = $"The row has more than {Limits.Columns:N0} columns, the limit. Check that the file is a table.";
                throw Limits.Exceeded(sheet.File, sheet.Line, message);
            }

            if (!sheet.IsBlankFrom(0) && sheet.IsBlankFrom(Limits.Columns))
            {
                return sheet.Cells();
            }
        }

        return null;
    }
}
