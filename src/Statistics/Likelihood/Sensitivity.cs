using MathNet.Numerics.LinearAlgebra;

namespace Quadrat.Statistics.Likelihood;

/// <summary>How a model's outputs respond to proportional changes in its parameters.</summary>
public static class Sensitivity
{
    // Long enough that the solver's own error does not show in a difference.
    private const double LogStep = 1e-3;

    /// <summary>The Jacobian of a function in the logarithms of positive parameters, by central differences.</summary>
    public static Matrix<double> Of(Func<double[], IEnumerable<double>> function, IReadOnlyList<double> at)
    {
        return CreateMatrix.DenseOfColumnVectors(at.Select((_, i) => (Moved(i, LogStep) - Moved(i, -LogStep)) / (2 * LogStep)));

        Vector<double> Moved(int moved, double by) =>
            CreateVector.DenseOfEnumerable(function([.. at.Select((value, i) => i == moved ? value * Math.Exp(by) : value)]));
    }
}
