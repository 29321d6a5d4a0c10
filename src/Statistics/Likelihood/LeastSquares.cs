using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Optimization;

namespace Quadrat.Statistics.Likelihood;

/// <summary>The result of a least-squares search.</summary>
/// <param name="Fit">The fit as a normal likelihood; its AIC counts the residual variance as a parameter.</param>
/// <param name="SumOfSquares">Of the residuals at the estimates.</param>
public sealed record LeastSquaresFit(LikelihoodFit Fit, double SumOfSquares)
{
    public IReadOnlyList<double> Estimates => Fit.Estimates;
}

/// <summary>Non-linear least squares by Levenberg–Marquardt, which needs far fewer evaluations than a simplex.</summary>
public static class LeastSquares
{
    private const double RelativeStep = 1e-5;

    // Stands in for a residual that cannot be computed, so that the step to it is refused.
    private const double Impossible = 1e50;

    /// <param name="residuals">Takes the values in the parameters' order; NaN where they are impossible.</param>
    /// <param name="parameters">The names, starting values and scales.</param>
    /// <param name="mostIterations">After this many the fit is returned as not converged.</param>
    public static LeastSquaresFit Fit(
        Func<double[], double[]> residuals,
        IReadOnlyList<FreeParameter> parameters,
        int mostIterations = 200
    )
    {
        var start = FreeParameter.ToSearchScale(parameters, parameters.Select(parameter => parameter.Start));

        // The library fits a curve to data, so the residuals are fitted to zeros.
        var zeros = Vector<double>.Build.Dense(Residuals(start).Count);
        var model = ObjectiveFunction.NonlinearModel(
            (point, _) => Residuals(point.ToArray()),
            (point, _) => Jacobian(Residuals, point.ToArray()),
            zeros,
            zeros
        );
        var search = new LevenbergMarquardtMinimizer(
            stepTolerance: 1e-9,
            functionTolerance: 0,
            maximumIterations: mostIterations
        );
        var result = search.FindMinimum(model, start);
        var found = result.MinimizingPoint.ToArray();
        var converged =
            result.ReasonForExit is not (ExitCondition.ExceedIterations or ExitCondition.InvalidValues)
            && SumOfSquares(found) < Impossible;
        var minimum = new Minimum(found, Cost(found), converged);
        return new LeastSquaresFit(new LikelihoodFit(parameters, Cost, minimum, concentratedOut: 1), SumOfSquares(found));

        Vector<double> Residuals(double[] point) =>
            Vector<double>.Build.DenseOfEnumerable(
                residuals(FreeParameter.FromSearchScale(parameters, point))
                    .Select(value => double.IsFinite(value) ? value : Impossible)
            );

        double SumOfSquares(double[] point) => Residuals(point).Sum(value => value * value);

        // The normal log-likelihood with the variance at its own maximum: −n/2 (ln(2π SS/n) + 1).
        double Cost(double[] point) => zeros.Count / 2.0 * (Math.Log(Math.Tau * SumOfSquares(point) / zeros.Count) + 1);
    }

    private static Matrix<double> Jacobian(Func<double[], Vector<double>> residuals, double[] point)
    {
        return Matrix<double>.Build.DenseOfColumnVectors(Enumerable.Range(0, point.Length).Select(CentralDifference));

        Vector<double> CentralDifference(int index)
        {
            var step = RelativeStep * Math.Max(0.1, Math.Abs(point[index]));
            var above = residuals(Curvature.Shifted(point, index, step));
            var below = residuals(Curvature.Shifted(point, index, -step));
            return (above - below) / (2 * step);
        }
    }
}
