using MathNet.Numerics.Distributions;
using Quadrat.Statistics.Randomness;

namespace Quadrat.Samples.Cholla;

/// <summary>The four small experiments that follow a seed from the fruit to its first census.</summary>
internal sealed class SeedExperiments(RandomStream random)
{
    private static readonly (string Name, string Zone)[] Transects = [("T1", "High"), ("T2", "High"), ("T3", "High")];

    /// <summary>P is pollinators and A ants, each with Access or Excluded; two letters mean a plant with no ants.</summary>
    public IEnumerable<string> Fruits()
    {
        yield return "plant,treatment,species,fruit_number,poll.access,ant.access,omit.tc.nosp,vacant,weight.in.grams,"
            + "width (mm),seed_count,blackened?,number.blackened,number.unblackened,seed_mass,abort?,notes";
        for (var plant = 1; plant <= 30; plant++)
        {
            var partner = plant % 2 == 0 ? Partner.Crem : Partner.Liom;
            var species = partner == Partner.Crem ? "c" : "l";
            var plantEffect = ChollaTruth.Seeds.PlotSd * random.NextNormal();
            string[] treatments = plant > 26 ? ["PA", "PE"] : ["PAAA", "PAAE", plant % 5 == 0 ? "tc" : "PEAA"];
            foreach (var (treatment, fruit) in treatments.SelectMany(treatment => new[] { (treatment, 1), (treatment, 2) }))
            {
                var pollinated = treatment[1] != 'E';
                var tended = treatment is "PAAA" or "PEAA" or "tc";
                var mean = Math.Exp(ChollaTruth.Seeds.At(0, tended ? partner : Partner.Vacant) + plantEffect);
                var seeds = pollinated ? CactusPopulation.NegativeBinomial(random, mean, ChollaTruth.SeedShape) : 0;
                var black = Binomial.Sample(random, 0.05, seeds);
                var counts =
                    (plant, fruit) == (28, 2)
                        ? ",,,,,n,fruit lost"
                        : $"{seeds},{Yes(black > 0)},{black},{seeds - black},{seeds * 0.007:0.###},n,";
                yield return $"{plant},{treatment},{species},{fruit},{Yes(pollinated)},{Yes(tended)},n,{Yes(plant > 26)},"
                    + $"{1 + seeds * 0.011:0.#},{15 + 5 * random.NextDouble():0.##},{counts}";
            }
        }

        static string Yes(bool flag) => flag ? "y" : "n";
    }

    public IEnumerable<string> FruitSurvival()
    {
        yield return "Transect,Zone,Plant,Fr.on.plant,Fr.on.grnd,Fr.on.grnd.chwd,Fr.on.grnd.not.chewed";
        foreach (var (transect, zone) in Transects)
        {
            for (var plant = 1; plant <= 7; plant++)
            {
                var fruits = random.Next(12, 60);
                var whole = Binomial.Sample(random, ChollaTruth.FruitSurvival, fruits);
                var chewed = Binomial.Sample(random, 0.3, fruits - whole);
                var counts = (transect, plant) == ("T2", 5) ? ",,," : $"{fruits},{whole + chewed},{chewed},{whole}";
                yield return $"{transect},{zone},FR{plant},{counts}";
            }
        }
    }

    public IEnumerable<string> Germination()
    {
        yield return "Transect,Zone,Block,dist,Input,Seedlings04,Seedlings05";
        foreach (var (transect, zone) in Transects)
        {
            for (var tray = 0; tray < 15; tray++)
            {
                var sown = tray % 2 == 0 ? 150 : 300;
                var first = Binomial.Sample(random, ChollaTruth.Germination1, sown);
                var second = Binomial.Sample(random, ChollaTruth.Germination2, sown - first);
                yield return $"{transect},{zone},H{transect}B{1 + tray / 5},{(tray % 3 == 0 ? "" : "MD")},{sown},{first},{second}";
            }
        }
    }

    public IEnumerable<string> SeedlingSurvival()
    {
        yield return "Transect,ZONE,Block,Dist,Seed,seedlings_2004,1yo_2005,plant ID,Log size,survive0405,,";
        foreach (var (transect, zone) in Transects)
        {
            for (var block = 1; block <= 3; block++)
            {
                var fates = Enumerable.Range(0, 8).Select(_ => Bernoulli.Sample(random, ChollaTruth.SeedlingSurvival)).ToList();
                foreach (var (index, fate) in fates.Index())
                {
                    yield return $"{transect},{zone},H{transect}B{block},MD,300,{fates.Count},{fates.Sum()},{index + 1},-3.9,{fate},,";
                }
            }
        }
    }
}
