namespace Quadrat.Reports;

/// <summary>Says in a few words where data came from.</summary>
public static class Origins
{
    public static string Describe(IReadOnlyList<SourceFile> files)
    {
        var origins = files.Select(file => file.Origin).Distinct().Order().Select(Describe);
        return files.Count == 0 ? "no data" : $"{string.Join(" and ", origins)} data";
    }

    internal static string RealOrSimulated(IReadOnlyList<SourceFile> files)
    {
        if (files.Count == 0)
        {
            return "no data";
        }

        return files.Any(IsSimulated) ? "simulated data" : "real data";
    }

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
