using System.Runtime.CompilerServices;
using MathNet.Numerics.LinearAlgebra;
using Quadrat.Statistics.Vectors;

namespace Quadrat.Statistics.Sampling;

/// <summary>
/// Learns the metric from draws x and their gradients g, after Seyboldt, Carlson and Carpenter (arXiv:2603.18845).
/// The covariance Σ with Σ Cov(g) Σ = Cov(x) brings the posterior nearest to a standard normal in Fisher divergence, and is exact
/// for a normal posterior however badly the draws have mixed. It is solved for each coordinate alone, and then among the
/// coupled ones, where only the directions that still differ much from unit variance are kept.
/// </summary>
internal static class MetricEstimator
{
    /// <summary>The weight, in draws, of a prior belief that the scaled coordinates are independent.</summary>
    private const double PriorDraws = 0.1;

    private const double LeastVarianceRatio = 1.5;

    public static Metric Estimate(IReadOnlyList<double[]> positions, IReadOnlyList<double[]> gradients, ISamplingTarget target)
    {
        var coupled = target.CoupledCoordinates;
        var spreads = SumsOfSquares(positions);
        var steepnesses = SumsOfSquares(gradients);
        var scales = new double[spreads.Length];
        for (var i = 0; i < scales.Length; i++)
        {
            var scale = Math.Sqrt(Math.Sqrt(spreads[i] / steepnesses[i]));
            scales[i] = scale is > 0 and < double.PositiveInfinity ? scale : 1;
        }

        var ofPositions = Scatter([.. coupled.Select(i => Centred(positions, i, 1 / scales[i]))]);
        var covariance = Balance(ofPositions, Scatter([.. coupled.Select(i => Centred(gradients, i, scales[i]))]));
        var widest = Enumerable.Range(0, coupled.Count).Max(k => ofPositions[k, k] / covariance[k, k]) / positions.Count;
        var axes = covariance.Evd(Symmetricity.Symmetric);
        var kept = Enumerable
            .Range(0, coupled.Count)
            .Where(k => axes.D[k, k] > 0 && Math.Abs(Math.Log(axes.D[k, k])) > Math.Log(LeastVarianceRatio))
            .ToList();
        return new Metric(
            target.Dimension,
            scales,
            [.. coupled],
            [.. kept.Select(k => Lanes.Padded(axes.EigenVectors.Column(k).ToArray()))],
            [.. kept.Select(k => Math.Sqrt(axes.D[k, k]) - 1)]
        )
        {
            GreatestWidth = Math.Sqrt(widest),
        };
    }

    /// <summary>For each coordinate, about its mean.</summary>
    [MethodImpl(Lanes.Hot)]
    private static double[] SumsOfSquares(IReadOnlyList<double[]> draws)
    {
        var means = new double[draws[0].Length];
        foreach (var draw in draws)
        {
            Lanes.AddScaled(draw, 1.0 / draws.Count, means);
        }

        var sums = new double[means.Length];
        foreach (var draw in draws)
        {
            for (var i = 0; i < Lanes.Of(sums).Length; i++)
            {
                var distance = Lanes.Of(draw)[i] - Lanes.Of(means)[i];
                Lanes.Of(sums)[i] += distance * distance;
            }
        }

        return sums;
    }

    /// <summary>With Cov(g) = L Lᵀ, Σ = L⁻ᵀ (Lᵀ Cov(x) L)^½ L⁻¹.</summary>
    private static Matrix<double> Balance(Matrix<double> ofPositions, Matrix<double> ofGradients)
    {
        var cholesky = ofGradients.Cholesky();
        var factor = cholesky.Factor;
        var middle = factor.TransposeThisAndMultiply(ofPositions * factor).Evd(Symmetricity.Symmetric);
        var roots = CreateMatrix.DiagonalOfDiagonalVector(middle.D.Diagonal().Map(value => Math.Pow(Math.Abs(value), 0.25)));
        var half = cholesky.Solve(factor * middle.EigenVectors) * roots;
        return half.TransposeAndMultiply(half);
    }

    /// <summary>The diagonal is raised in proportion too, which keeps the matrix positive definite whatever its size.</summary>
    private static Matrix<double> Scatter(double[][] columns)
    {
        var scatter = CreateMatrix.Dense(columns.Length, columns.Length, (i, j) => Lanes.Dot(columns[i], columns[j]));
        scatter.SetDiagonal(scatter.Diagonal() * (1 + 1e-9) + PriorDraws);
        return scatter;
    }

    [MethodImpl(Lanes.Hot)]
    private static double[] Centred(IReadOnlyList<double[]> draws, int coordinate, double factor)
    {
        var column = new double[Lanes.Padded(draws.Count)];
        var mean = 0.0;
        for (var i = 0; i < draws.Count; i++)
        {
            column[i] = draws[i][coordinate];
            mean += column[i] / draws.Count;
        }

        for (var i = 0; i < draws.Count; i++)
        {
            column[i] = (column[i] - mean) * factor;
        }

        return column;
    }
}
