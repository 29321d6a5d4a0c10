using Quadrat.Core.Tables;

namespace Quadrat.Analyses.Summaries;

/// <summary>The rows of a table that share their values in some columns.</summary>
internal sealed record Group(IReadOnlyList<string> By, IReadOnlyList<object?> Values, Table Rows)
{
    /// <summary>The group in words, for messages.</summary>
    public string Label => By.Count == 0 ? "all rows" : string.Join(", ", By.Zip(Values, (name, value) => $"{name} {value}"));

    /// <summary>The groups in sorted order; without columns, the whole table is one.</summary>
    public static IReadOnlyList<Group> Split(Table table, params IReadOnlyList<string> by)
    {
        var sorted = table.OrderBy(by);
        var keys = by.Select(name => sorted[name]).ToArray();
        int[] starts = [.. Enumerable.Range(0, sorted.RowCount).Where(StartsGroup), sorted.RowCount];
        var groups = new List<Group>();
        foreach (var (start, end) in starts.Zip(starts.Skip(1)))
        {
            var rows = sorted.Take(Enumerable.Range(start, end - start));
            groups.Add(new Group(by, [.. keys.Select(key => key[start])], rows));
        }

        return groups;

        bool StartsGroup(int row) => row == 0 || keys.Any(key => key.Compare(row - 1, row) != 0);
    }

    /// <summary>
    /// A result key such as <c>prefix.wet.generation_2</c>: text stands alone, a number after its column's name.
    /// </summary>
    public string Key(string prefix) =>
        string.Join('.', By.Zip(Values, (name, value) => value is string text ? text : $"{name}_{value}").Prepend(prefix));

    /// <summary>Splits further, keeping this group's columns in front.</summary>
    public IReadOnlyList<Group> Split(params IReadOnlyList<string> by) => Split(Rows, [.. By, .. by]);

    /// <summary>Tells this group's random stream from the others', and stays the same when groups are added.</summary>
    public ulong Seed(ulong stageSeed) =>
        Statistics.Randomness.RandomStream.InitialState(stageSeed, [.. Label.Select(letter => (long)letter)]).Item1;
}
