using Quadrat.Analyses.Summaries;
using Quadrat.Core.Problems;
using Quadrat.Core.Tables;

namespace Quadrat.Analyses.Spread;

/// <summary>The rules for censuses, where a census is the rows of one landscape in one generation.</summary>
internal static class CensusChecks
{
    public static bool IsLost(Group census, LandscapeColumns columns) => census.Rows.Numbers(columns.Count).All(double.IsNaN);

    /// <param name="allowsAbsent">Whether a patch without a row is taken as empty.</param>
    public static IEnumerable<Finding> Patches(Group census, LandscapeColumns columns, int length, bool allowsAbsent)
    {
        var patches = census.Rows.Numbers(columns.Patch);
        var counts = census.Rows.Numbers(columns.Count);
        var isLost = IsLost(census, columns);
        var firstRows = new Dictionary<double, int>();
        foreach (var (row, patch) in patches.Index())
        {
            if (!double.IsInteger(patch) || patch < 1 || patch > length)
            {
                yield return Error("unknown patch", row, $"Patch {patch} is not one of the patches 1 to {length}. Correct it.");
            }
            else if (!firstRows.TryAdd(patch, row))
            {
                var first = Error("", firstRows[patch], "");
                var place = first.Line is null ? "" : $" in {first.File} line {first.Line}";
                yield return Error("repeated census", row, $"Patch {patch} was already counted{place}. Keep one of the two.");
            }
            else if (double.IsNaN(counts[row]) && !isLost)
            {
                yield return Error(
                    "missing patch",
                    row,
                    $"Patch {patch} has no count. Enter it (0 if empty), or mark every patch missing if the landscape was lost."
                );
            }
        }

        var absent = Enumerable.Range(1, Math.Max(0, length)).Where(patch => !firstRows.ContainsKey(patch)).ToList();
        if (absent.Count > 0 && !isLost && !allowsAbsent)
        {
            var before = firstRows.GetValueOrDefault(absent[0] - 1);
            yield return Error(
                "missing patch",
                before,
                $"There is no row for patch {string.Join(", ", absent)}. Add one, with a count of 0 if the patch was empty."
            );
        }

        Finding Error(string rule, int row, string message) =>
            Finding.AtRow(Severity.Error, rule, $"In the census of {census.Label}: {message}", census.Rows, row);
    }

    /// <summary>A landscape that returns after a generation without counts was not lost, or is mislabelled.</summary>
    public static IEnumerable<Finding> Gaps(Table counted, LandscapeColumns columns, string generation) =>
        from landscape in Group.Split(counted, [.. columns.By, columns.Landscape])
        let generations = landscape.Rows.Numbers(generation)
        let known = generations.Distinct().Order().ToList()
        from step in known.Zip(known.Skip(1))
        where step.Second > step.First + 1
        select Finding.AtRow(
            Severity.Warning,
            "skipped census",
            $"There are no counts for {landscape.Label} between {generation} {step.First} and {step.Second}. Check its label.",
            landscape.Rows,
            Array.IndexOf(generations, step.Second)
        );

    public static IEnumerable<Finding> Losses(IReadOnlyList<Group> lost, int censuses)
    {
        var message = $"{lost.Count} of {censuses} censuses, such as this one, are left out as lost and not read as zero.";
        return lost.Count == 0 ? [] : [Finding.AtRow(Severity.Note, "lost landscapes", message, lost[0].Rows, 0)];
    }
}
