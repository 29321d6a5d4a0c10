using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Optimization;

namespace Quadrat.Statistics.Likelihood;

/// <summary>The lowest point that a search has found, on the scale of the search.</summary>
internal sealed record Minimum(double[] Point, double Value, bool Converged);

/// <summary>Nelder–Mead, restarted until it stops improving, since a collapsed simplex can stall too soon.</summary>
internal static class SimplexSearch
{
    private const int MostRestarts = 8;
    private const int EvaluationsPerParameter = 400;

    // Finite, because the simplex's test of convergence subtracts values.
    private const double Impossible = 1e100;

    /// <param name="objective">May be NaN or infinite where a point is impossible.</param>
    /// <param name="start">The first point tried.</param>
    /// <param name="negligibleGain">A restart that gains less than this ends the search.</param>
    /// <param name="scales">Each coordinate's standard error where it is known, which sizes the first simplex.</param>
    public static Minimum Minimise(
        Func<double[], double> objective,
        double[] start,
        double negligibleGain = 1e-6,
        double[]? scales = null
    )
    {
        var best = new Minimum(start, double.PositiveInfinity, Converged: false);
        Evaluate(start);
        for (var restart = 0; restart < MostRestarts && start.Length > 0; restart++)
        {
            var before = best.Value;

            // Every other simplex is smaller and points the opposite way, so that it does not stall where the last did.
            var stretch = restart % 2 == 0 ? 1 : -0.25;
            var steps = best.Point.Select((value, i) => stretch * Scale(value, scales?[i]));
            Descend(Evaluate, best.Point, [.. steps], relativeTolerance: negligibleGain * 1e-6);
            if (restart > 0 && !(before - best.Value > negligibleGain))
            {
                return best with { Converged = double.IsFinite(best.Value) };
            }
        }

        return best with
        {
            Converged = start.Length == 0,
        };

        double Evaluate(double[] point)
        {
            var value = objective(point);
            if (!double.IsFinite(value))
            {
                return Impossible;
            }

            if (value < best.Value)
            {
                best = new Minimum(point, value, Converged: false);
            }

            return value;
        }
    }

    private static double Scale(double value, double? known) =>
        double.MinNumber(known ?? double.NaN, Math.Max(0.2, 0.05 * Math.Abs(value)));

    private static void Descend(Func<double[], double> objective, double[] start, double[] steps, double relativeTolerance)
    {
        var origin = CreateVector.DenseOfArray(start);
        var simplex = CreateVector.DenseOfArray(steps);
        try
        {
            var function = ObjectiveFunction.Value(point => objective(point.ToArray()));
            NelderMeadSimplex.Minimum(function, origin, simplex, relativeTolerance, EvaluationsPerParameter * start.Length);
        }
        catch (MaximumIterationsException)
        {
            // The caller has kept the best point seen, and restarts from it.
        }
    }
}
