namespace Quadrat.Samples.Beetles;

/// <summary>The layout of the two simulated designs: a row a census, a column a patch.</summary>
internal static class CensusSheet
{
    public const int Patches = 16;
    public const int Founders = 50;

    public static string Header { get; } =
        "species,environment,treatment,landscape,generation,founders,patches,"
        + string.Join(',', Enumerable.Range(1, Patches).Select(patch => $"p{patch}"));

    public static string Cells(int[] counts, bool isLost, int? founders = null) =>
        $"{founders},{counts.Length},{string.Join(',', counts.Select(count => isLost ? "NA" : $"{count}"))}"
        + new string(',', Patches - counts.Length);
}
