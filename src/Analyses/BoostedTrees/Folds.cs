namespace Quadrat.Analyses.BoostedTrees;

internal static class Folds
{
    /// <summary>Deals groups of rows out in turn, so that each group is held out once, and whole.</summary>
    public static IEnumerable<(int[] Training, int[] HeldOut)> Deal(IReadOnlyList<int[]> groups, int folds) =>
        Enumerable
            .Range(0, Math.Min(folds, groups.Count))
            .Select(fold =>
                (
                    groups.Where((_, index) => index % folds != fold).SelectMany(rows => rows).ToArray(),
                    groups.Where((_, index) => index % folds == fold).SelectMany(rows => rows).ToArray()
                )
            );
}
