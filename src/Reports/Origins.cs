namespace Quadrat.Reports;

/// <summary>Says in a few words where data came from.</summary>
public static class Origins
{
    public static string Describe(IReadOnlyList<SourceFile> files) =>
        files.Count == 0
            ? "no data"
            : $"{string.Join(" and ", files.Select(file => file.Origin).Distinct().Order().Select(Describe))} data";

    internal static string RealOrSimulated(IReadOnlyList<SourceFile> files) =>
        files.Count == 0 ? "no data"
        : files.Any(IsSimulated) ? "simulated data"
        : "real data";

    /// <summary>An edited sample counts as simulated: to call simulated data real is the worse mistake.</summary>
    public static bool IsSimulated(SourceFile file) => file.Origin is DataOrigin.Simulated or DataOrigin.EditedSample;

    internal static string Describe(DataOrigin origin) =>
        origin switch
        {
            DataOrigin.Published => "published",
            DataOrigin.Simulated => "simulated",
            DataOrigin.EditedSample => "edited sample",
            _ => "own",
        };
}
