using Quadrat.Ingest.Sheets;

namespace Quadrat.Ingest.Drafting;

/// <summary>The row of a sheet that most likely names its columns.</summary>
/// <param name="Headings">One for each column; empty where a column has none.</param>
/// <param name="RowsAboveData">Titles, headings and units, not counting blank rows.</param>
internal sealed record HeaderGuess(string[] Headings, int RowsAboveData)
{
    public bool IsAbsent => Array.TrueForAll(Headings, heading => heading.Length == 0);

    /// <summary>The row of units under the headings, or none.</summary>
    public string[] Units { get; private init; } = [];

    public static HeaderGuess Of(List<string[]> rows)
    {
        var extents = rows.Select(Extent).Order().ToList();
        var usualExtent = extents[extents.Count / 2];
        var widest = extents[^1];
        var top = rows.Take(Limits.RowsAboveHeader).TakeWhile(row => HasHeadings(row) || Extent(row) < usualExtent).ToList();
        var candidates = Enumerable
            .Range(0, top.Count)
            .Where(index => HasHeadings(top[index]) && 2 * Filled(top[index]) >= usualExtent && !IsPreamble(rows, index))
            .ToList();
        if (candidates.Count == 0)
        {
            return new HeaderGuess(Padded([], widest), 0);
        }

        var chosen = candidates.MinBy(index => Math.Max(0, usualExtent - Extent(top[index])));
        var below = rows.Skip(chosen + 1).ToList();
        var headings = Padded(rows[chosen], Math.Min(rows[chosen].Length, below.Select(Extent).DefaultIfEmpty().Max()));
        var labelRows = LabelRows(below);
        if (labelRows > 0 && IsUpperRow(rows[chosen], below[0]))
        {
            return new HeaderGuess(Joined(headings, below[0]), chosen + 2);
        }

        if (chosen > 0 && IsUpperRow(rows[chosen - 1], rows[chosen]))
        {
            headings = Joined(Padded(rows[chosen - 1], headings.Length), headings);
        }

        return new HeaderGuess(headings, chosen + 1 + labelRows) { Units = labelRows > 0 ? below[0] : [] };
    }

    private static int Extent(string[] row) => Array.FindLastIndex(row, cell => cell.Length > 0) + 1;

    private static int Filled(string[] row) => row.Count(cell => cell.Length > 0);

    private static bool HasHeadings(string[] row) => row.Count(CellShapes.IsValue) <= Filled(row) / 4 || NumbersColumns(row);

    /// <summary>Visits or quadrats are often headed 1, 2, 3 and so on.</summary>
    private static bool NumbersColumns(string[] row)
    {
        var values = row.Where(CellShapes.IsValue).ToList();
        return values.Count >= 4
            && !CellShapes.IsValue(row[0])
            && values.Index().All(value => value.Item == $"{value.Index + 1}");
    }

    private static string[] Padded(string[] row, int width) =>
        [.. Enumerable.Range(0, Math.Max(width, Extent(row))).Select(position => row.ElementAtOrDefault(position) ?? "")];

    /// <summary>A logger describes itself in a first row that is wider than the headings under it.</summary>
    private static bool IsPreamble(List<string[]> rows, int index) =>
        index + 2 < rows.Count
        && rows[index].Length > rows[index + 1].Length
        && !rows[index + 1].Any(CellShapes.IsNumber)
        && rows[^1].Any(CellShapes.IsNumber)
        && rows.Skip(index + 1).All(row => row.Length == rows[index + 1].Length);

    /// <summary>The number of rows of words, such as units, that stand between the headings and the first numbers.</summary>
    private static int LabelRows(List<string[]> below)
    {
        var count = below.TakeWhile(row => !row.Any(cell => CellShapes.IsNumber(cell) || CellShapes.IsValue(cell))).Count();
        return count <= 2 && count < below.Count ? count : 0;
    }

    /// <summary>Headings that repeat, such as height and width, may be told apart by a row of years above them.</summary>
    private static bool IsUpperRow(string[] upper, string[] lower) =>
        Filled(upper) > 1
        && Filled(upper) < Filled(lower) + 1
        && upper.Skip(1).Take(lower.Length - 1).Contains("")
        && lower.Where(cell => cell.Length > 0).Distinct().Count() < Filled(lower)
        && !lower.Any(Names.IsUnit);

    private static string[] Joined(string[] upper, string[] lower)
    {
        var joined = new string[upper.Length];
        var group = "";
        foreach (var (position, above) in upper.Index())
        {
            group = above.Length > 0 ? above : group;
            joined[position] = lower.ElementAtOrDefault(position) is [_, ..] below ? $"{group} {below}".Trim() : above;
        }

        return joined;
    }
}
