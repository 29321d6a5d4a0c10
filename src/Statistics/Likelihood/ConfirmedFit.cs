using MathNet.Numerics.LinearAlgebra;

namespace Quadrat.Statistics.Likelihood;

/// <summary>
/// A least-squares fit of positive parameters whose convergence is put to a test. A search by fine differences also comes to
/// rest where the residuals are rough, or on the plateau of a parameter near zero. So longer steps are tried in many directions,
/// and the search goes on from any that leads higher.
/// </summary>
public static class ConfirmedFit
{
    private const int MostRounds = 10;
    private const double NegligibleGain = 0.01;

    private static readonly double[] LogSteps = [-1, -0.1, -0.01, 0.01, 0.1, 1];
    private static readonly double[] MultiplesOfGuess = [1e-4, 1e-3, 0.01, 0.1, 1, 10, 100];

    /// <param name="guesses">The parameters with their first guesses, which tell the scale on which each matters.</param>
    /// <param name="start">Where the search begins.</param>
    /// <param name="negligibleSquares">A sum of squares that is within the error of computing the residuals.</param>
    public static (LeastSquaresFit Fit, bool Converged) From(
        Func<double[], double[]> residuals,
        IReadOnlyList<FreeParameter> guesses,
        IReadOnlyList<double> start,
        double negligibleSquares
    )
    {
        for (var round = 1; ; round++)
        {
            var (fit, isSettled) = SettledFit.From(residuals, SettledFit.At(guesses, start));
            double[] estimates = [.. fit.Estimates];
            var best = Trials(residuals, guesses, estimates).MinBy(trial => Cost(residuals(trial), negligibleSquares))!;
            var gain = Cost(residuals(estimates), negligibleSquares) - Cost(residuals(best), negligibleSquares);
            var leadsHigher = gain > NegligibleGain;
            if (!leadsHigher || round == MostRounds)
            {
                return (fit, isSettled && !leadsHigher);
            }

            start = best;
        }
    }

    /// <summary>Whether two sets of residuals give the same log-likelihood, for any practical purpose.</summary>
    public static bool Agree(double[] residuals, double[] others, double negligibleSquares) =>
        Math.Abs(Cost(residuals, negligibleSquares) - Cost(others, negligibleSquares)) <= NegligibleGain;

    /// <summary>The negative log-likelihood, but for a constant.</summary>
    private static double Cost(double[] residuals, double negligibleSquares)
    {
        var squares = residuals.Sum(residual => residual * residual) + negligibleSquares;
        return double.IsNaN(squares) ? double.PositiveInfinity : residuals.Length / 2.0 * Math.Log(squares);
    }

    private static IEnumerable<double[]> Trials(
        Func<double[], double[]> residuals,
        IReadOnlyList<FreeParameter> guesses,
        double[] estimates
    )
    {
        foreach (var (i, guess) in guesses.Index())
        {
            var nearby = LogSteps.Select(step => estimates[i] * Math.Exp(step));
            foreach (var value in nearby.Concat(MultiplesOfGuess.Select(multiple => multiple * guess.Start)))
            {
                yield return [.. estimates[..i], value, .. estimates[(i + 1)..]];
            }
        }

        foreach (var step in JointSteps(residuals, estimates))
        {
            yield return [.. estimates.Select((estimate, i) => estimate * Math.Exp(step[i]))];
        }
    }

    /// <summary>Gauss–Newton steps in the logarithms, from barely to heavily damped, which can follow a ridge.</summary>
    private static IEnumerable<Vector<double>> JointSteps(Func<double[], double[]> residuals, double[] estimates)
    {
        var jacobian = Sensitivity.Of(residuals, estimates);
        var curvature = jacobian.TransposeThisAndMultiply(jacobian);
        var downhill = -jacobian.TransposeThisAndMultiply(CreateVector.DenseOfArray(residuals(estimates)));
        var identity = CreateMatrix.DenseIdentity<double>(estimates.Length);
        return Enumerable
            .Range(0, 12)
            .Select(power => (curvature + Math.Pow(10, -power) * curvature.Trace() * identity).Solve(downhill))
            .Where(step => step.ForAll(double.IsFinite));
    }
}
