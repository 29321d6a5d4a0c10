using System.Numerics.Tensors;
using Quadrat.Analyses.Projection.Kernels;

namespace Quadrat.Analyses.Projection.Demography;

/// <summary>Every scenario's population through one sequence of years. Each is rescaled yearly, so that none overflows.</summary>
public sealed class Trajectory(IEnumerable<double[]> start)
{
    private double[][] _now = [.. start.Select(population => population.ToArray())];
    private double[][]? _spare;
    private double[]? _logScale;

    /// <summary>λ_S: the geometric mean of yearly growth after the first <paramref name="discarded"/> years.</summary>
    public static double[] StochasticLambda(IEnumerable<double[]> start, IReadOnlyList<Kernel> years, int discarded)
    {
        var trajectory = new Trajectory(start);
        var before = trajectory.After(years.Take(discarded)).LogTotals(..);
        var after = trajectory.After(years.Skip(discarded)).LogTotals(..);
        return [.. before.Zip(after, (from, to) => double.IsNegativeInfinity(to) ? 0 : Math.Exp((to - from) / (years.Count - discarded)))];
    }

    public Trajectory After(params IEnumerable<Kernel> years)
    {
        foreach (var year in years)
        {
            var next = _spare ?? year.NewPopulations();
            _logScale ??= new double[next.Length];
            year.Project(_now, next);
            for (var scenario = 0; scenario < next.Length; scenario++)
            {
                if (TensorPrimitives.Sum<double>(next[scenario]) is > 1e-300 and var total)
                {
                    TensorPrimitives.Multiply(next[scenario], 1 / total, next[scenario]);
                    _logScale[scenario] += Math.Log(total);
                }
            }

            (_now, _spare) = (next, _now);
        }

        return this;
    }

    /// <summary>The log of each scenario's number of individuals in a range of classes.</summary>
    public double[] LogTotals(Range classes) =>
        [.. _now.Select((population, i) => (_logScale?[i] ?? 0) + Math.Log(TensorPrimitives.Sum<double>(population.AsSpan(classes))))];
}
