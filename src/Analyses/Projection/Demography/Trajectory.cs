using System.Numerics.Tensors;
using Quadrat.Analyses.Projection.Kernels;

namespace Quadrat.Analyses.Projection.Demography;

/// <summary>
/// Every scenario's population through one sequence of years, rescaled yearly so that none overflows. Single precision doubles
/// the speed, and its error of under 10⁻⁶ a year is far below that of sampling the years.
/// </summary>
public sealed class Trajectory(IReadOnlyList<double[]> start)
{
    // Adding and removing this turns the remnants of dying classes to zero before they become slow subnormal numbers.
    private const float Negligible = 1e-20f;

    private readonly double[] _logScale = new double[start.Count];
    private float[][] _now = [.. start.Select(Kernel<float>.Rounded)];
    private float[][] _next = [.. start.Select(population => new float[population.Length])];

    /// <summary>λ_S: the geometric mean of yearly growth after the first <paramref name="discarded"/> years.</summary>
    public static double[] StochasticLambda(IReadOnlyList<double[]> start, IReadOnlyList<Kernel<float>> years, int discarded)
    {
        var (trajectory, counted) = (new Trajectory(start), years.Count - discarded);
        var before = trajectory.After(years.Take(discarded)).LogTotals(..);
        var after = trajectory.After(years.Skip(discarded)).LogTotals(..);
        return [.. before.Zip(after, (from, to) => double.IsNegativeInfinity(to) ? 0 : Math.Exp((to - from) / counted))];
    }

    public Trajectory After(params IEnumerable<Kernel<float>> years)
    {
        foreach (var year in years)
        {
            year.Project(_now, _next);
            (_now, _next) = (_next, _now);
            for (var scenario = 0; scenario < _now.Length; scenario++)
            {
                _logScale[scenario] += Math.Log(Normalise(_now[scenario]));
            }
        }

        return this;
    }

    /// <summary>The log of each scenario's number of individuals in a range of classes.</summary>
    public double[] LogTotals(Range classes) =>
        [
            .. _now.Zip(_logScale, (population, logScale) =>
                logScale + Math.Log(TensorPrimitives.Sum<float>(population.AsSpan(classes)))
            ),
        ];

    private static float Normalise(float[] population)
    {
        var total = TensorPrimitives.Sum<float>(population);
        TensorPrimitives.Multiply(population, 1 / Math.Max(total, Negligible), population);
        TensorPrimitives.Add(population, Negligible, population);
        TensorPrimitives.Subtract(population, Negligible, population);
        return Math.Max(total, Negligible);
    }
}
