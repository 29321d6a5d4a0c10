using MathNet.Numerics.Distributions;
using Quadrat.Statistics.Randomness;

namespace Quadrat.Samples.Microcosms;

/// <summary>
/// Two species that share one limit on density and differ in mortality, counted every other day until one is not found.
/// Births and deaths happen to individuals, so small jars are noisier.
/// </summary>
public sealed class CompetitionJar
{
    public const int LastDay = 72;

    private const double SampleVolume = 0.3;
    private const double StartingDensity = 5;
    private const double BirthRate = 2;
    private const double CrowdedDensity = 120;
    private const double TimeStep = 0.1;

    private static readonly Dictionary<string, double> DeathRates = new()
    {
        ["aurelia"] = 1.3,
        ["caudatum"] = 1.21,
        ["philodina"] = 0.85,
    };

    private readonly List<string> _census = [];

    private CompetitionJar(string pairing, string[] species, string size, double volume, int replicate, RandomStream random)
    {
        Name = $"{pairing}-{char.ToUpperInvariant(size[0])}{replicate:00}";
        Row = $"{Name},{pairing},{size},{volume},{species[0]},{species[1]}";
        int[] individuals =
        [
            .. species.Select(_ => volume > 1 ? Poisson.Sample(random, StartingDensity * volume) : (int)StartingDensity),
        ];
        while (EndDay < LastDay && Lost.Count == 0)
        {
            EndDay += 2;
            Grow(species, individuals, volume, random);
            foreach (var (name, present) in species.Zip(individuals))
            {
                Count(name, present, volume, random);
            }
        }
    }

    public string Name { get; }

    public string Row { get; }

    public IReadOnlyList<string> Census => _census;

    public int EndDay { get; }

    /// <summary>The species not found at the last census.</summary>
    public List<string> Lost { get; } = [];

    public static IReadOnlyList<CompetitionJar> All(ulong seed)
    {
        (string Code, string[] Species)[] pairings =
        [
            ("AC", ["aurelia", "caudatum"]),
            ("AP", ["aurelia", "philodina"]),
            ("PC", ["caudatum", "philodina"]),
        ];
        (string Name, double Volume)[] sizes = [("small", 1), ("medium", 10), ("large", 80)];
        return
        [
            .. from pairing in pairings.Index()
            from size in sizes.Index()
            from replicate in Enumerable.Range(1, 12)
            let random = new RandomStream(seed, pairing.Index, size.Index, replicate)
            select new CompetitionJar(
                pairing.Item.Code,
                pairing.Item.Species,
                size.Item.Name,
                size.Item.Volume,
                replicate,
                random
            ),
        ];
    }

    private static void Grow(string[] species, int[] individuals, double volume, RandomStream random)
    {
        for (var step = 0; step < 2 / TimeStep; step++)
        {
            var birthRate = BirthRate / (1 + individuals.Sum() / volume / CrowdedDensity);
            for (var i = 0; i < species.Length; i++)
            {
                individuals[i] +=
                    Binomial.Sample(random, birthRate * TimeStep, individuals[i])
                    - Binomial.Sample(random, DeathRates[species[i]] * TimeStep, individuals[i]);
            }
        }
    }

    // In all but the smallest jars, an empty sample is checked against a tenth of the jar.
    private void Count(string species, int present, double volume, RandomStream random)
    {
        var count = Binomial.Sample(random, SampleVolume / volume, present);
        int? recount = count == 0 && volume > 1 ? Binomial.Sample(random, 0.1, present) : null;
        var isSpilt = count > 0 && random.NextDouble() < 0.003;
        _census.Add($"{Name},{EndDay},{species},{(isSpilt ? "NA" : count)},{SampleVolume},{recount}");
        if (count + (recount ?? 0) == 0)
        {
            Lost.Add(species);
        }
    }
}
