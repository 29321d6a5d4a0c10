using System.Numerics.Tensors;
using MathNet.Numerics.Distributions;
using Quadrat.Core.Problems;

namespace Quadrat.Analyses.Spread;

/// <summary>
/// Each generation grows within its patch and then disperses. Given a patch's gamma-distributed mean its offspring are
/// Poisson, and stay so when split among patches, so one Poisson draw a patch is exactly growth and multinomial dispersal.
/// </summary>
/// <param name="growth">For each species. Its competitors are all the other species together.</param>
/// <param name="spread">D t for each species.</param>
/// <param name="length">The number of patches.</param>
public sealed class SpreadModel(IReadOnlyList<RickerGrowth> growth, IReadOnlyList<double> spread, int length)
{
    private const double LargestPopulation = 1e9;

    private readonly double[][][] _kernels =
    [
        .. spread.Select(own =>
            Enumerable
                .Range(0, length)
                .Select(source =>
                    DiffusionKernel.Disperse([.. Enumerable.Range(0, length).Select(x => x == source ? 1.0 : 0)], own)
                )
                .ToArray()
        ),
    ];

    /// <summary>The next census, by species and patch.</summary>
    public double[][] Step(double[][] counts, Random random)
    {
        var everyone = new double[length];
        foreach (var own in counts)
        {
            TensorPrimitives.Add(everyone, own, everyone);
        }

        return [.. counts.Select((own, species) => Step(species, own, everyone, random))];
    }

    private double[] Step(int species, double[] own, double[] everyone, Random random)
    {
        var arriving = new double[length];
        for (var source = 0; source < length; source++)
        {
            var offspring = growth[species].DrawMean(own[source], everyone[source] - own[source], random);
            TensorPrimitives.MultiplyAdd(_kernels[species][source], offspring, arriving, arriving);
        }

        return Array.ConvertAll(arriving, mean => mean == 0 ? 0.0
            : mean < LargestPopulation ? Poisson.Sample(random, mean)
            : throw new QuadratException(
                $"A forecast population passed {LargestPopulation:0e0}: the growth data show too little crowding to limit it."
            ));
    }
}
