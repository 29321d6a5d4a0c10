using Quadrat.Core.Tables;
using Quadrat.Ingest.Cells;

namespace Quadrat.Ingest.Drafting;

/// <summary>The columns that most likely identify a row, and the one that dates it.</summary>
/// <param name="Repeats">The number of rows that have the key of an earlier one.</param>
internal sealed record KeyGuess(IReadOnlyList<DraftColumn> Key, int Repeats, DraftColumn? Period)
{
    private const int MostCandidates = 8;
    private const int LargestKey = 5;

    /// <summary>A real key has a few slips. A set of columns with more repeats than this share is not one.</summary>
    private const double MostSlips = 0.01;

    public static KeyGuess Of(Table table, IReadOnlyList<DraftColumn> columns, DraftHints hints)
    {
        var period = columns.FirstOrDefault(column => hints.Time is { } time && column.IsCalled(time))
            ?? PeriodOf(table, columns);
        var individual = hints.Individual.Select(name => columns.FirstOrDefault(column => column.IsCalled(name))).ToList();
        if (individual.Count > 0 && !individual.Contains(null) && period is not null)
        {
            return Completed(table, columns, [.. individual.OfType<DraftColumn>().Append(period).Distinct()], period);
        }

        // A row's number is a key too, but one that a sorted or lengthened file does not keep.
        var counters = columns.Where(column => CountsRows(table[column.Name])).ToList();
        var candidates = columns
            .Except(counters)
            .Where(column => column == period || MayIdentify(column, columns))
            .Where(column => IsNearlyComplete(table[column.Name]))
            .Take(MostCandidates)
            .OrderBy(column => column == period)
            .ToList();
        var key = FirstKey(table, [], candidates) ?? [.. counters.Where(column => Names.IsIdentifier(column.Heading)).Take(1)];
        return new KeyGuess(key, key.Count == 0 ? 0 : CountRepeats(table, key, int.MaxValue), period);
    }

    /// <summary>Tags are often unique only within a plot or a file, which then belongs to the individual's name.</summary>
    private static KeyGuess Completed(
        Table table,
        IReadOnlyList<DraftColumn> columns,
        List<DraftColumn> given,
        DraftColumn period
    )
    {
        var places = columns
            .Except(given)
            .Where(column => Names.IsPlace(column.Heading) || column is { From: not null, Type: CellType.Text })
            .Where(column => IsNearlyComplete(table[column.Name]))
            .Take(MostCandidates)
            .ToList();
        var allowed = (int)(MostSlips * table.RowCount);
        var key = CountRepeats(table, given, allowed) <= allowed ? given : FirstKey(table, given, places) ?? given;
        return new KeyGuess(key, CountRepeats(table, key, int.MaxValue), period);
    }

    /// <summary>The fewest candidates that, with the required columns, nearly always single out a row.</summary>
    private static List<DraftColumn>? FirstKey(Table table, List<DraftColumn> required, List<DraftColumn> candidates)
    {
        var allowed = (int)(MostSlips * table.RowCount);
        var sets = Enumerable
            .Range(0, 1 << candidates.Count)
            .Select(members => candidates.Where((_, index) => (members >> index & 1) == 1).Concat(required).ToList())
            .Where(set => set.Count is > 0 and <= LargestKey && IsWhole(set, candidates));
        List<DraftColumn>? nearKey = null;
        foreach (var sameSize in sets.GroupBy(set => set.Count).OrderBy(sameSize => sameSize.Key))
        {
            var best = sameSize
                .Select(set => (Set: set, Repeats: CountRepeats(table, set, allowed)))
                .MinBy(tried => tried.Repeats);
            if (best.Repeats == 0 || nearKey is not null)
            {
                return best.Repeats == 0 ? best.Set : nearKey;
            }

            // A set with a few repeats is taken unless one more column removes them all.
            nearKey = best.Repeats <= allowed ? best.Set : null;
        }

        return nearKey;
    }

    /// <summary>Times may happen to differ in every row, but name one only together with their date and subject.</summary>
    private static bool IsWhole(List<DraftColumn> set, List<DraftColumn> candidates)
    {
        var hasClock = set.Exists(column => column.Type is CellType.Time or CellType.DateTime);
        return !hasClock || !(Lacks(CellType.Text) || Lacks(CellType.Date));

        bool Lacks(CellType type) =>
            candidates.Exists(column => column.Type == type) && !set.Exists(column => column.Type == type);
    }

    /// <summary>Stops counting once there are more than enough.</summary>
    private static int CountRepeats(Table table, IEnumerable<DraftColumn> columns, int enough)
    {
        var key = new RowKey(table, columns.Select(column => column.Name));
        var seen = new HashSet<int>(key);
        var repeats = 0;
        for (var row = 0; row < table.RowCount && repeats <= enough; row++)
        {
            repeats += key.IsComplete(row) && !seen.Add(row) ? 1 : 0;
        }

        return repeats;
    }

    private static bool MayIdentify(DraftColumn column, IReadOnlyList<DraftColumn> columns) =>
        column.From is not null
        || column.Type is CellType.Date or CellType.DateTime or CellType.Time
        || (column.Type == CellType.Text && (Names.IsIdentifier(column.Heading) || column == columns[0]));

    private static bool IsNearlyComplete(Column column) =>
        Enumerable.Range(0, column.Length).Count(column.IsMissing) <= MostSlips * column.Length;

    private static bool CountsRows(Column column) =>
        column.Length > 2 && Enumerable.Range(0, column.Length).All(row => column.Text(row) == $"{row + 1}");

    private static DraftColumn? PeriodOf(Table table, IReadOnlyList<DraftColumn> columns)
    {
        var varying = columns
            .Where(column => table.Texts(column.Name).OfType<string>().Distinct().Count() is > 1 and <= 200)
            .ToList();
        return varying.Find(column =>
            column.Type == CellType.Integer && table.Texts(column.Name).OfType<string>().All(CellShapes.Year.IsMatch)
        )
            ?? varying.Find(column => Names.IsPeriod(column.Name) && column.Type != CellType.Real && column.Values is null)
            ?? varying.Find(column => column.Type == CellType.Date);
    }
}
