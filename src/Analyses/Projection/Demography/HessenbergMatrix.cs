using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using Quadrat.Analyses.Projection.Kernels;

namespace Quadrat.Analyses.Projection.Demography;

/// <summary>
/// The small matrix H = VᵀAV of a <see cref="KrylovSpace"/>, which is zero below its subdiagonal. So Hyman's recurrence solves
/// all rows of (σ − H) y = 0 but the first. That row's remainder is zero at an eigenvalue, and otherwise scales y to solve
/// (σ − A) x = b.
/// </summary>
internal sealed class HessenbergMatrix
{
    private const int NewtonStepsPerColumn = 50;

    private readonly List<double[]> _columns = [];

    public int Size => _columns.Count;

    /// <param name="column">Down to its cell on the subdiagonal.</param>
    public void Add(double[] column) => _columns.Add(column);

    /// <summary>False where det(σ − H) is positive and rising, as it is to the right of all its roots.</summary>
    public bool MayHaveRootAbove(double value)
    {
        var (_, remainder, slope) = Hyman(value);
        return !(remainder > 0 && slope > 0);
    }

    /// <summary>The length of A V y − V H y, which is the part of the product that the space does not yet hold.</summary>
    public double Residual(double[] y) => Math.Abs(_columns[^1][^1] * y[^1]);

    /// <summary>No eigenvalue is larger than the largest sum of magnitudes in a column.</summary>
    public double Bound() => 1.001 * _columns.Max(column => TensorPrimitives.SumOfMagnitudes<double>(column));

    /// <summary>
    /// Newton's method on det(σ − H), which falls steadily onto the rightmost root from any point to its right.
    /// </summary>
    /// <param name="isExact">Whether the Krylov space is complete, so that H has the very eigenvalues of A.</param>
    public double? RootBelow(double start, bool isExact)
    {
        var root = start;
        for (var count = 0; count < NewtonStepsPerColumn * (_columns.Count + 10); count++)
        {
            var (_, remainder, slope) = Hyman(root);
            var step = remainder == 0 ? 0 : remainder / slope;
            var scale = Math.Max(Math.Abs(root), 1e-3 * Math.Min(1, start));
            if (!(remainder > 0 && slope > 0 && step > 1e-15 * scale))
            {
                // Rounding blurs a repeated root, which only a complete space can be trusted to have.
                return Math.Abs(step) <= (isExact ? 1e-6 : 1e-9) * scale ? root - step : null;
            }

            root -= step;
        }

        return null;
    }

    /// <summary>
    /// Solves (σ − H) y = 0 from the last row up. The first row's remainder is a positive multiple of det(σ − H), and the slope
    /// is its derivative in σ.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (double[] Y, double Remainder, double Slope) Hyman(double shift)
    {
        // Entries up to j hold the running sums of (H y) by row, and those after it y itself; likewise their derivatives in σ.
        var y = new double[_columns.Count];
        var slope = new double[_columns.Count];
        var value = 1.0;
        var derivative = 0.0;
        for (var j = _columns.Count - 1; j >= 0; j--)
        {
            var column = _columns[j].AsSpan(0, j + 1);
            BinArithmetic<double>.AddScaled(column, value, y);
            BinArithmetic<double>.AddScaled(column, derivative, slope);
            var below = j == 0 ? 1 : _columns[j - 1][j];
            var rowSum = y[j];
            y[j] = value;
            derivative = (shift * derivative + value - slope[j]) / below;
            value = (shift * value - rowSum) / below;
            if (Math.Abs(value) > 1e100)
            {
                // Only ratios matter, so everything is scaled down before it can overflow.
                TensorPrimitives.Multiply(y, 1e-100, y);
                TensorPrimitives.Multiply(slope, 1e-100, slope);
                value *= 1e-100;
                derivative *= 1e-100;
            }
        }

        return (y, value, derivative);
    }
}
