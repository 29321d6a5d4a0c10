using Quadrat.Statistics.Randomness;

namespace Quadrat.Samples.Beetles;

/// <summary>Five generations of expansion, then two in a common garden (Legault 2017, chapter 4).</summary>
internal sealed class EvolutionDesign(RandomStream random)
{
    private static readonly string[] Populations = ["core", "edge", "control"];

    private static IEnumerable<(string Species, string Environment, int Landscape)> Lines =>
        from species in BeetleTruth.Species
        from environment in BeetleTruth.Environments
        from landscape in Enumerable.Range(1, 8)
        select (species, environment, landscape);

    public IEnumerable<string> Expansion()
    {
        yield return CensusSheet.Header;
        foreach (var (species, environment, landscape) in Lines)
        {
            foreach (var (treatment, patches) in new[] { ("expanding", CensusSheet.Patches), ("control", 1) })
            {
                var counts = Beetle.Founded(patches, CensusSheet.Founders);
                for (var generation = 0; generation <= 5; generation++)
                {
                    var isLost = generation >= 3 && IsMishandled(species, environment, treatment, landscape);
                    var cells = CensusSheet.Cells(counts, isLost);
                    yield return $"{species},{environment},{treatment},{landscape},{generation},{cells}";
                    counts = BeetleTruth.Stock(species, environment).Generation(counts, null, 1, random);
                }
            }
        }
    }

    public IEnumerable<string> Garden() =>
        (
            from line in Lines
            from population in Populations
            where !IsMishandled(line.Species, line.Environment, population, line.Landscape)
            from generation in Enumerable.Range(1, 2)
            let evolved = BeetleTruth.Evolved(line.Species, line.Environment, population)
            let beetle = generation == 1 ? evolved with { R = evolved.R * BeetleTruth.MaternalFactor(population) } : evolved
            let founders = (line, population) == (("confusum", "dry", 2), "control") ? 41 : CensusSheet.Founders
            let counts = beetle.Generation(Beetle.Founded(CensusSheet.Patches, founders), null, 1, random)
            let isLost = line == ("confusum", "wet", 8) && population != "control" && generation == 2
            let cells = CensusSheet.Cells(counts, isLost, founders)
            select $"{line.Species},{line.Environment},{population},{line.Landscape},{generation},{cells}"
        ).Prepend(CensusSheet.Header);

    private static bool IsMishandled(string species, string environment, string treatment, int landscape) =>
        (species, environment, treatment) == ("castaneum", "dry", "control") && landscape > 4;
}
