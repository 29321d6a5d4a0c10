using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Optimization;

namespace Quadrat.Statistics.Likelihood;

internal sealed record Minimum(double[] Point, double Value, bool Converged);

/// <summary>Nelder–Mead, restarted until it stops improving, since a collapsed simplex can stall too soon.</summary>
internal static class SimplexSearch
{
    private const int MostRestarts = 8;
    private const int EvaluationsPerParameter = 400;
    private const double RelativeTolerance = 1e-12;
    private const double NegligibleGain = 1e-6;

    // Finite, because the simplex's test of convergence subtracts values.
    private const double Impossible = 1e100;

    public static Minimum Minimise(Func<double[], double> objective, double[] start)
    {
        var best = new Minimum(start, double.PositiveInfinity, Converged: false);
        Evaluate(start);
        for (var restart = 0; restart < MostRestarts && start.Length > 0; restart++)
        {
            var before = best.Value;
            Descend(Evaluate, best.Point, stepSize: restart % 2 == 0 ? 0.2 : -0.05);
            if (restart > 0 && !(before - best.Value > NegligibleGain))
            {
                return best with { Converged = double.IsFinite(best.Value) };
            }
        }

        return best with { Converged = start.Length == 0 };

        double Evaluate(double[] point)
        {
            var value = objective(point);
            if (!double.IsFinite(value))
            {
                return Impossible;
            }

            best = value < best.Value ? new Minimum(point, value, Converged: false) : best;
            return value;
        }
    }

    private static void Descend(Func<double[], double> objective, double[] start, double stepSize)
    {
        var origin = Vector<double>.Build.DenseOfArray(start);
        var steps = origin.Map(value => stepSize * Math.Max(1, 0.25 * Math.Abs(value)), Zeros.Include);
        try
        {
            var function = ObjectiveFunction.Value(point => objective(point.ToArray()));
            NelderMeadSimplex.Minimum(function, origin, steps, RelativeTolerance, EvaluationsPerParameter * start.Length);
        }
        catch (MaximumIterationsException)
        {
            // The caller has kept the best point seen, and restarts from it.
        }
    }
}
