using System.Text;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using Quadrat.Statistics.Randomness;

namespace Quadrat.Samples.OwnStudy;

/// <summary>
/// The census of an invented sedge that the manual hands to <c>quadrat add</c>, simulated a plant at a time. Size is ln(height).
/// Its settings add the flaws of real censuses.
/// </summary>
public sealed record SedgeCensus
{
    public const string Folder = "examples";
    public const string FileName = "sedge.csv";

    public const double GrowthSd = 0.25;
    public const double RecruitsPerFruit = 0.02;
    public const double RecruitMean = 1.2;
    public const double RecruitSd = 0.35;

    private const int FirstYear = 2016;
    private const int Plots = 4;

    public ulong Seed { get; init; } = 1;

    public int Years { get; init; } = 8;

    public int PlantsInAPlot { get; init; } = 90;

    /// <summary>The chance that a living plant has no row at a census.</summary>
    public double MissedShare { get; init; } = 0.01;

    /// <summary>The year in which the last plot was not visited.</summary>
    public int SkippedYear { get; init; } = 2020;

    public static double Survival(double size) => SpecialFunctions.Logistic(-0.5 + 0.8 * size);

    public static double NextSize(double size) => 0.85 + 0.75 * size;

    public static double Flowering(double size) => SpecialFunctions.Logistic(-5 + 2 * size);

    /// <summary>The mean number of fruits of a flowering plant, beyond the one that it always has.</summary>
    public static double FurtherFruits(double size) => Math.Exp(0.9 * size);

    public string ToCsv()
    {
        var csv = new StringBuilder("Plot,Tag,Year,Status,Height (cm),Fruits\n");
        for (var plot = 0; plot < Plots; plot++)
        {
            SimulatePlot(plot, csv);
        }

        return csv.ToString();
    }

    private void SimulatePlot(int plot, StringBuilder csv)
    {
        var random = new RandomStream(Seed, plot);
        var name = (char)('A' + plot);
        var living = Enumerable.Range(1, PlantsInAPlot).Select(tag => (Tag: tag, Size: 1 + 2.8 * random.NextDouble())).ToList();
        var lastTag = living.Count;
        var unreportedDead = new List<int>();
        var known = new HashSet<int>();
        for (var year = FirstYear; year < FirstYear + Years; year++)
        {
            var fruits = living.ConvertAll(plant => Fruits(plant.Size, random));
            if (year != SkippedYear || plot < Plots - 1)
            {
                unreportedDead.FindAll(known.Contains).ForEach(tag => csv.Append($"{name},{tag:000},{year},dead,,\n"));
                unreportedDead.Clear();
                foreach (var (plant, count) in living.Zip(fruits).Where(_ => random.NextDouble() >= MissedShare))
                {
                    known.Add(plant.Tag);
                    csv.Append($"{name},{plant.Tag:000},{year},alive,{Math.Exp(plant.Size):F1},{count}\n");
                }
            }

            var byFate = living.ToLookup(plant => random.NextDouble() < Survival(plant.Size));
            unreportedDead.AddRange(byFate[false].Select(plant => plant.Tag));
            living = [.. byFate[true].Select(plant => (plant.Tag, Normal.Sample(random, NextSize(plant.Size), GrowthSd)))];
            for (var recruits = Poisson.Sample(random, RecruitsPerFruit * fruits.Sum()); recruits > 0; recruits--)
            {
                living.Add((++lastTag, Normal.Sample(random, RecruitMean, RecruitSd)));
            }
        }
    }

    private static int Fruits(double size, RandomStream random)
    {
        if (random.NextDouble() >= Flowering(size))
        {
            return 0;
        }

        var vigour = Gamma.Sample(random, shape: 4, rate: 4);
        return 1 + Poisson.Sample(random, vigour * FurtherFruits(size));
    }
}
