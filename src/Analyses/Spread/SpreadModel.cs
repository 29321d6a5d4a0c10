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
internal sealed class SpreadModel(IReadOnlyList<RickerGrowth> growth, IReadOnlyList<double> spread, int length)
{
    private const double LargestPopulation = 1e9;

    // By species, the patch of birth, and the patch of arrival.
    private readonly double[][][] _kernels = [.. spread.Select(own => KernelOf(own, length))];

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

    private static double[][] KernelOf(double spread, int length)
    {
        var kernel = new double[length][];
        for (var source = 0; source < length; source++)
        {
            var start = new double[length];
            start[source] = 1;
            kernel[source] = DiffusionKernel.Disperse(start, spread);
        }

        return kernel;
    }

    private static double DrawCount(double mean, Random random)
    {
        if (!(mean < LargestPopulation))
        {
            throw new QuadratException(
                $"A forecast population passed {LargestPopulation:0e0}: the growth data show too little crowding to limit it."
            );
        }

        return mean == 0 ? 0 : Poisson.Sample(random, mean);
    }

    private double[] Step(int species, double[] own, double[] everyone, Random random)
    {
        var arriving = new double[length];
        for (var source = 0; source < length; source++)
        {
            var offspring = growth[species].DrawMean(own[source], everyone[source] - own[source], random);
            TensorPrimitives.MultiplyAdd(_kernels[species][source], offspring, arriving, arriving);
        }

        return Array.ConvertAll(arriving, mean => DrawCount(mean, random));
    }
}
