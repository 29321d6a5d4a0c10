using Quadrat.Core.Stages;
using Quadrat.Ingest.Sources;

namespace Quadrat.Ingest.Drafting;

/// <summary>Finds the files and sheets that are parts of one table.</summary>
internal static class TableGroups
{
    /// <summary>A file that repeats more of another is a later release of it, and joining them would count rows twice.</summary>
    private const double MostRepeatedRows = 0.7;

    public static List<List<FoundTable>> Of(IEnumerable<InputFile> files)
    {
        var groups = new List<List<FoundTable>>();
        foreach (var file in files)
        {
            var inFile = new List<List<FoundTable>>();
            foreach (var sheet in FoundTable.In(file))
            {
                Place([sheet], inFile, group => HaveOneLayout(group, sheet));
            }

            foreach (var sheets in inFile)
            {
                Place(sheets, groups, group => Continues(group, sheets));
            }
        }

        return groups;
    }

    private static void Place(List<FoundTable> tables, List<List<FoundTable>> groups, Predicate<List<FoundTable>> fits)
    {
        if (groups.Find(fits) is { } earlier)
        {
            earlier.AddRange(tables);
        }
        else
        {
            groups.Add(tables);
        }
    }

    /// <summary>A census gains columns in time, so tables whose names differ only in a year need not have all.</summary>
    private static bool HaveOneLayout(List<FoundTable> group, FoundTable table)
    {
        var widest = group.MaxBy(member => member.Header.Headings.Length)!;
        if (NamesOf(widest) is not { } known || NamesOf(table) is not { } own)
        {
            return widest.Header.Headings.SequenceEqual(table.Header.Headings);
        }

        var isNested = known.IsSubsetOf(own) || own.IsSubsetOf(known);
        var sharesMost = 2 * Math.Min(known.Count, own.Count) > Math.Max(known.Count, own.Count);
        var isWide = HeadingSeries.OfYears(table.Header.Headings).Exist;
        return known.SetEquals(own) || (isNested && sharesMost && !isWide && YearlessName(widest) == YearlessName(table));
    }

    /// <returns>Null if a heading is blank or repeated, so that the columns go by position.</returns>
    private static HashSet<string>? NamesOf(FoundTable table)
    {
        var names = table.Header.Headings.Select(Header.Fold).ToHashSet();
        return names.Contains("") || names.Count < table.Header.Headings.Length ? null : names;
    }

    private static string YearlessName(FoundTable table) => Names.Year.Replace($"{table.File.Name}[{table.Sheet}]", "");

    private static bool Continues(List<FoundTable> group, List<FoundTable> sheets)
    {
        var sheetNames = group.Select(table => table.Sheet).Distinct();
        if (!HaveOneLayout(group, sheets[0]) || !sheetNames.SequenceEqual(sheets.Select(table => table.Sheet)))
        {
            return false;
        }

        var shared = group.Concat(sheets).MinBy(table => table.Header.Headings.Length)!.Header.Headings;
        var known = RowsOf(group, shared);
        var added = RowsOf(sheets, shared);
        return added.Count(known.Contains) <= MostRepeatedRows * Math.Min(known.Count, added.Count);
    }

    private static HashSet<string> RowsOf(List<FoundTable> tables, string[] headings) =>
        [
            .. from table in tables
            let positions = headings.Select((heading, position) => table.PositionOf(position, heading)).ToList()
            from row in table.Rows
            select string.Join('\n', positions.Select(row.ElementAtOrDefault)),
        ];
}
