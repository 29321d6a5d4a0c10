using Quadrat.Statistics.Randomness;

namespace Quadrat.Analyses.Spread;

/// <summary>
/// Reruns one treatment of an experiment from its first census, with as many landscapes as were counted each time.
/// </summary>
internal sealed class ForecastScenario(IReadOnlyList<ForecastSpecies> species, double threshold)
{
    private readonly SortedList<int, double[][]> _design = species[0].Observed;

    public IReadOnlyList<ForecastSpecies> Species => species;

    public int FirstGeneration => _design.Keys[0];

    public int Steps => _design.Keys[^1] - FirstGeneration;

    public int Length => _design.Values[0][0].Length;

    /// <summary>The means over landscapes by step and species: the count in each patch, and then the front.</summary>
    public double[][][] Replicate(RandomStream random)
    {
        var model = new SpreadModel(
            [.. species.Select(own => own.Growth[random.Next(own.Growth.Length)])],
            [.. species.Select(own => own.Spread[random.Next(own.Spread.Length)])],
            Length
        );
        var landscapes = Enumerable.Range(0, _design.Values[0].Length).Select(StartOf).ToArray();
        var means = new double[Steps][][];
        for (var step = 0; step < Steps; step++)
        {
            landscapes = Array.ConvertAll(landscapes, counts => model.Step(counts, random));
            var counted = landscapes.Take(_design.GetValueOrDefault(FirstGeneration + step + 1)?.Length ?? landscapes.Length);
            means[step] = [.. species.Select((_, own) => Means([.. counted.Select(counts => counts[own])]))];
        }

        return means;
    }

    /// <summary>The mean count in each patch, and then the mean front.</summary>
    public double[] Means(double[][] landscapes) =>
        [
            .. Enumerable.Range(0, Length).Select(patch => landscapes.Average(counts => counts[patch])),
            landscapes.Average(counts => RangeFront.Of(counts, threshold)),
        ];

    /// <summary>One landscape's first census, by species and patch. A species with fewer landscapes uses them again.</summary>
    private double[][] StartOf(int landscape)
    {
        var firstCensuses = species.Select(own => own.Observed.Values[0]);
        return [.. firstCensuses.Select(landscapes => landscapes[landscape % landscapes.Length])];
    }
}
