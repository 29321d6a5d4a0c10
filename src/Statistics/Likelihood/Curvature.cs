using MathNet.Numerics.LinearAlgebra;

namespace Quadrat.Statistics.Likelihood;

/// <summary>The observed information at a minimum of the negative log-likelihood, and the covariance that it implies.</summary>
internal static class Curvature
{
    // Steps that cost this much log-likelihood are a hundredth of a standard error, whatever a parameter's units.
    private const double TargetRise = 1e-4;
    private const double FlatEigenvalue = 1e-6;
    private const double NegligibleLoading = 1e-3;

    /// <summary>The inverse Hessian, with NaN for each parameter that takes part in a direction with no curvature.</summary>
    public static Matrix<double> Covariance(Func<double[], double> cost, Minimum minimum)
    {
        var size = minimum.Point.Length;
        var steps = Enumerable.Range(0, size).Select(i => Step(cost, minimum, i)).ToArray();
        var scaled = Matrix<double>.Build.Dense(size, size);
        for (var i = 0; i < size; i++)
        {
            for (var j = 0; j <= i; j++)
            {
                var rise = (i == j ? Rise(cost, minimum, i, steps[i]) : CrossRise(i, j)) / TargetRise;
                scaled[i, j] = double.IsFinite(rise) ? rise : 0;
                scaled[j, i] = scaled[i, j];
            }
        }

        return Invert(scaled).MapIndexed((i, j, value) => value * steps[i] * steps[j] / TargetRise, Zeros.Include);

        double CrossRise(int i, int j) =>
            (Corner(i, 1, j, 1) + Corner(i, -1, j, -1) - Corner(i, 1, j, -1) - Corner(i, -1, j, 1)) / 4;

        double Corner(int i, int signI, int j, int signJ) =>
            cost(Shifted(Shifted(minimum.Point, i, signI * steps[i]), j, signJ * steps[j]));
    }

    private static Matrix<double> Invert(Matrix<double> information)
    {
        var eigen = information.Evd(Symmetricity.Symmetric);
        var values = eigen.D.Diagonal();
        var inverse = CreateMatrix.DiagonalOfDiagonalVector(values.Map(value => value > FlatEigenvalue ? 1 / value : 0));
        var isFlat = eigen
            .EigenVectors.EnumerateRows()
            .Select(row => row.Where((_, k) => values[k] <= FlatEigenvalue).Any(loading => Math.Abs(loading) > NegligibleLoading))
            .ToArray();
        return (eigen.EigenVectors * inverse)
            .TransposeAndMultiply(eigen.EigenVectors)
            .MapIndexed((i, j, value) => isFlat[i] || isFlat[j] ? double.NaN : value, Zeros.Include);
    }

    /// <summary>
    /// A step along one parameter whose <see cref="Rise"/> is near the target, which grows as the step's square.
    /// </summary>
    private static double Step(Func<double[], double> cost, Minimum minimum, int index)
    {
        var longest = 0.1 * Math.Max(1, Math.Abs(minimum.Point[index]));
        var step = longest / 100;
        for (var attempt = 0; attempt < 6; attempt++)
        {
            var rise = Rise(cost, minimum, index, step);
            var change =
                !double.IsFinite(rise) ? 0.1
                : rise <= 0 ? 10
                : Math.Clamp(Math.Sqrt(TargetRise / rise), 0.01, 10);
            step = Math.Min(longest, step * change);
        }

        return step;
    }

    /// <summary>The second difference along one parameter: its curvature times the square of the step.</summary>
    private static double Rise(Func<double[], double> cost, Minimum minimum, int index, double step) =>
        cost(Shifted(minimum.Point, index, step)) + cost(Shifted(minimum.Point, index, -step)) - 2 * minimum.Value;

    internal static double[] Shifted(double[] point, int index, double step)
    {
        var shifted = point.ToArray();
        shifted[index] += step;
        return shifted;
    }
}
