using Quadrat.Statistics.Randomness;

namespace Quadrat.Samples.Beetles;

/// <summary>
/// Expansion into empty patches or towards a competitor in patches 9 to 16, and one-patch controls (Legault 2017, chapter 5).
/// </summary>
public static class CompetitionDesign
{
    private const int Replicates = 20;
    private const int KeptToTheEnd = 15;

    /// <summary>A landscape's censuses without end, from generation 0: castaneum's counts, then confusum's.</summary>
    public static IEnumerable<int[][]> Landscape(string environment, bool withCompetitor, Random random) =>
        Censuses(
            environment,
            Beetle.Founded(CensusSheet.Patches, CensusSheet.Founders),
            [
                .. Enumerable
                    .Range(1, CensusSheet.Patches)
                    .Select(patch => withCompetitor && patch >= 9 ? CensusSheet.Founders : 0),
            ],
            random
        );

    /// <summary>
    /// One generation's sheet. Each landscape has its own stream, so later generations continue the same histories.
    /// </summary>
    public static IEnumerable<string> Sheet(int generation) =>
        (
            from environment in BeetleTruth.Environments.Index()
            from landscape in Enumerable.Range(1, Replicates)
            from unit in Units(environment.Item, unit => new RandomStream(
                BeetlesSample.Seed,
                3,
                environment.Index,
                landscape,
                unit
            ))
            let census = unit.Censuses.ElementAt(generation)
            from species in BeetleTruth.Species.Index()
            where unit.Species.Contains(species.Item)
            let isLost = landscape > KeptToTheEnd && generation >= 3 + landscape % 4
            let cells = CensusSheet.Cells(census[species.Index], isLost)
            select $"{species.Item},{environment.Item},{unit.Treatment},{landscape},{generation},{cells}"
        ).Prepend(CensusSheet.Header);

    private static (string Treatment, IReadOnlyList<string> Species, IEnumerable<int[][]> Censuses)[] Units(
        string environment,
        Func<int, Random> stream
    ) =>
        [
            ("alone", ["castaneum"], Landscape(environment, withCompetitor: false, stream(0))),
            ("competitor", BeetleTruth.Species, Landscape(environment, withCompetitor: true, stream(1))),
            ("control_alone", ["castaneum"], Censuses(environment, [CensusSheet.Founders], [0], stream(2))),
            ("control_alone", ["confusum"], Censuses(environment, [0], [CensusSheet.Founders], stream(3))),
            (
                "control_mixed",
                BeetleTruth.Species,
                Censuses(environment, [CensusSheet.Founders], [CensusSheet.Founders], stream(4))
            ),
        ];

    private static IEnumerable<int[][]> Censuses(string environment, int[] castaneum, int[] confusum, Random random)
    {
        while (true)
        {
            yield return [castaneum, confusum];

            // Each species competes with the other's numbers from before this generation.
            var nextCastaneum = BeetleTruth.Stock("castaneum", environment).Generation(castaneum, confusum, 1, random);
            confusum = BeetleTruth.Stock("confusum", environment).Generation(confusum, castaneum, 1, random);
            castaneum = nextCastaneum;
        }
    }
}
