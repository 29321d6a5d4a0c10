using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using MathNet.Numerics.Statistics;
using Quadrat.Analyses.Projection.Kernels;
using Quadrat.Statistics.Randomness;

namespace Quadrat.Analyses.Projection.Demography;

/// <summary>
/// Every scenario's population through one sequence of years, rescaled yearly so that none overflows. Single precision doubles
/// the speed, and its error of under 10⁻⁶ a year is far below that of sampling the years.
/// </summary>
internal sealed class PopulationPaths(IReadOnlyList<double[]> start)
{
    // Adding and removing this turns the remnants of dying classes to zero before they become slow subnormal numbers.
    private const float Negligible = 1e-20f;
    private const int Batches = 10;

    private readonly double[] _logScale = new double[start.Count];
    private float[][] _now = [.. start.Select(population => Kernel<float>.Rounded(population))];
    private float[][] _next = [.. start.Select(population => new float[population.Length])];

    /// <summary>Years drawn independently and uniformly from a pool, by their positions in it.</summary>
    public static int[] YearSequence(RandomStream random, int pool, int length) =>
        [.. Enumerable.Range(0, length).Select(_ => random.Next(pool))];

    /// <summary>
    /// λ_S: the geometric mean of yearly growth after the first <paramref name="discarded"/> years. Its standard error comes from
    /// the spread among successive batches of years.
    /// </summary>
    public static (double Lambda, double Error)[] StochasticLambda(
        IReadOnlyList<double[]> start,
        YearKernels kernels,
        int[] years,
        int discarded
    )
    {
        var trajectory = new PopulationPaths(start);
        var counted = years.Length - discarded;
        trajectory.Advance(kernels, years.AsSpan(..discarded));
        List<double[]> logTotals = [trajectory.LogTotals(weights: null)];
        var batches = years[discarded..].Chunk((counted + Batches - 1) / Batches).ToList();
        foreach (var batch in batches)
        {
            trajectory.Advance(kernels, batch);
            logTotals.Add(trajectory.LogTotals(weights: null));
        }

        return [.. start.Select((_, scenario) => LambdaFrom(logTotals.ConvertAll(totals => totals[scenario])))];

        (double Lambda, double Error) LambdaFrom(List<double> logs)
        {
            if (double.IsNegativeInfinity(logs[^1]))
            {
                return (0, 0);
            }

            var lambda = Math.Exp((logs[^1] - logs[0]) / counted);
            var rates = batches.Select((batch, i) => (logs[i + 1] - logs[i]) / batch.Length);
            return (lambda, lambda * rates.StandardDeviation() / Math.Sqrt(batches.Count));
        }
    }

    public void Advance(YearKernels kernels, params ReadOnlySpan<int> years)
    {
        foreach (var year in years)
        {
            kernels.Project(year, _now, _next);
            (_now, _next) = (_next, _now);
            for (var scenario = 0; scenario < _now.Length; scenario++)
            {
                _logScale[scenario] += Math.Log(Normalise(_now[scenario]));
            }
        }
    }

    /// <summary>The log of each scenario's number of individuals, with a weight for each class or with all counted.</summary>
    public double[] LogTotals(float[]? weights)
    {
        var logs = new double[_now.Length];
        for (var scenario = 0; scenario < logs.Length; scenario++)
        {
            var population = _now[scenario];
            var total = weights is null
                ? TensorPrimitives.Sum<float>(population)
                : TensorPrimitives.Dot<float>(weights, population);
            logs[scenario] = _logScale[scenario] + Math.Log(total);
        }

        return logs;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static float Normalise(float[] population)
    {
        var total = TensorPrimitives.Sum<float>(population);
        BinArithmetic<float>.Rescale(population, 1 / Math.Max(total, Negligible), Negligible);
        return Math.Max(total, Negligible);
    }
}
