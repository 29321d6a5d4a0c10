namespace Quadrat.Analyses.BoostedTrees;

/// <summary>Splits rows for cross-validation.</summary>
internal static class GroupFolds
{
    /// <summary>Deals groups of rows out in turn, so that each group is held out once, and whole.</summary>
    public static IEnumerable<(int[] Training, int[] HeldOut)> Deal(IReadOnlyList<int[]> groups, int folds)
    {
        for (var fold = 0; fold < Math.Min(folds, groups.Count); fold++)
        {
            var training = new List<int>();
            var heldOut = new List<int>();
            foreach (var (index, rows) in groups.Index())
            {
                var side = index % folds == fold ? heldOut : training;
                side.AddRange(rows);
            }

            yield return ([.. training], [.. heldOut]);
        }
    }
}
