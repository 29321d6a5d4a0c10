using MathNet.Numerics.LinearAlgebra;

namespace Quadrat.Analyses.Coexistence.Communities;

/// <summary>
/// The chance that every element of M z is positive, for independent standard normal z. Each z is drawn in turn from the range
/// that the earlier ones leave it (Genz 1992), about a shifted mean (Botev 2017). The shift keeps the relative error to a few
/// percent however small the chance is; among many competitors it is far too small for counting random points.
/// </summary>
internal static class OrthantProbability
{
    private const int Points = 256;
    private const int MostNewtonSteps = 200;

    // Multiples of the roots of primes fill a cube more evenly than random points do.
    private static readonly double[] Strides =
    [
        .. new[] { 2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47, 53, 59, 61, 67, 71 }.Select(prime => Math.Sqrt(prime)),
    ];

    /// <param name="matrix">Square, invertible, and of at most 20 rows.</param>
    public static double Of(Matrix<double> matrix, Random random)
    {
        var factor = UnitLowerFactor(matrix);
        var shifts = Shifts(factor);
        var rows = factor.ToRowArrays();
        var offsets = Array.ConvertAll(shifts, _ => random.NextDouble());
        var z = new double[rows.Length];
        var total = 0.0;
        for (var point = 0; point < Points; point++)
        {
            var logWeight = 0.0;
            for (var i = 0; i < z.Length; i++)
            {
                var least = -shifts[i];
                for (var j = 0; j < i; j++)
                {
                    least -= rows[i][j] * z[j];
                }

                var logTail = TruncatedNormal.LogChance(least);

                // Folding the lattice about its middle makes the integrand periodic, which a lattice integrates best.
                var uniform = Math.Abs(2 * ((offsets[i] + point * Strides[i]) % 1) - 1);
                z[i] = shifts[i] + TruncatedNormal.Draw(least, logTail, Math.Clamp(uniform, 1e-15, 1 - 1e-15));
                logWeight += logTail + shifts[i] * (shifts[i] / 2 - z[i]);
            }

            total += Math.Exp(logWeight);
        }

        return total / Points;
    }

    /// <summary>A lower triangular L with ones on its diagonal, such that L z has the same chance of being positive.</summary>
    private static Matrix<double> UnitLowerFactor(Matrix<double> matrix)
    {
        var lower = matrix.Transpose().QR().R.Transpose();
        return lower.MapIndexed((i, j, value) => Math.CopySign(1, lower[j, j]) * value / Math.Abs(lower[i, i]));
    }

    /// <summary>
    /// The shifts that make the largest weight least are L⁻¹ e − h, where e and h are the normal's mean excess and hazard at
    /// bounds t that solve h = (L Lᵀ)⁻¹ e. Any shifts give an unbiased estimate, so Newton's search for t may stop short.
    /// </summary>
    private static double[] Shifts(Matrix<double> factor)
    {
        var inverse = factor.Inverse();
        var precision = inverse.TransposeThisAndMultiply(inverse);
        var bounds = CreateVector.Dense<double>(factor.RowCount);
        for (var iteration = 0; iteration < MostNewtonSteps; iteration++)
        {
            var variances = bounds.Map(TruncatedNormal.Variance, Zeros.Include);
            var jacobian = precision.MapIndexed((i, j, value) => value * variances[j] + (i == j ? 1 - variances[j] : 0));
            var step = jacobian.Solve(precision * Excesses(bounds) - Excesses(bounds) - bounds);
            var before = Merit(bounds);
            while (IsWorthTaking(step) && !(Merit(bounds + step) < before))
            {
                step /= 2;
            }

            if (!IsWorthTaking(step))
            {
                break;
            }

            bounds += step;
        }

        return (inverse * Excesses(bounds) - Excesses(bounds) - bounds).ToArray();

        // Convex in the excesses, and least at the solution.
        double Merit(Vector<double> at)
        {
            var excesses = Excesses(at);
            var entropy = at.Sum(bound => TruncatedNormal.LogChance(bound) + bound * bound / 2) + at.DotProduct(excesses);
            return excesses.DotProduct(precision * excesses - excesses) / 2 - entropy;
        }
    }

    private static Vector<double> Excesses(Vector<double> bounds) => bounds.Map(TruncatedNormal.MeanExcess, Zeros.Include);

    private static bool IsWorthTaking(Vector<double> step) => step.ForAll(double.IsFinite) && step.InfinityNorm() > 1e-4;
}
