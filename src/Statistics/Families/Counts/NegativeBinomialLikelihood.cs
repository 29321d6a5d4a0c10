using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Quadrat.Statistics.Vectors;

namespace Quadrat.Statistics.Families;

/// <summary>
/// Each row gives y (η − ln(1 + μ/φ)) + ln P(0) + Σ_{k&lt;y} ln(1 + k/φ), where ln P(0) = −φ ln(1 + μ/φ). This form stays exact
/// as φ grows without bound. The last sum does not involve μ, so for a constant φ it is taken once for each distinct count.
/// </summary>
internal sealed class NegativeBinomialLikelihood<TZeros>
    where TZeros : struct, IZeroTerm
{
    private readonly TZeros _zeros;
    private readonly bool _isShapeConstant;
    private readonly double[] _sums;

    /// <summary>The distinct counts if the shape is constant, and otherwise each position's count.</summary>
    private readonly double[] _responses;

    /// <summary>The number of rows with each of <see cref="_responses"/>.</summary>
    private readonly double[] _rows;

    public NegativeBinomialLikelihood(Observations observations, TZeros zeros, bool isShapeConstant)
    {
        _zeros = zeros;
        _isShapeConstant = isShapeConstant;
        _sums = observations.Sums();
        if (isShapeConstant)
        {
            var tally = observations.Rows.GroupBy(row => observations.Response[row], row => observations.Weights[row]).ToList();
            _responses = Lanes.Padded(tally.ConvertAll(count => count.Key));
            _rows = Lanes.Padded(tally.ConvertAll(weights => weights.Sum()));
        }
        else
        {
            _responses = observations.Shared(row => observations.Response[row]);
            _rows = observations.Counts();
        }
    }

    [MethodImpl(Lanes.Hot)]
    public double Evaluate(double[][] predictors)
    {
        var logMean = Lanes.Of(predictors[0]);
        var logShape = Lanes.Of(predictors[1]);
        var zeros = _zeros;
        var phi = LaneMath.Exp(logShape[0]);
        var inversePhi = Lanes.All(1) / phi;
        var total = Lanes.All(0);
        for (var i = 0; i < logMean.Length; i++)
        {
            var byLogShape = Lanes.All(0);
            if (!_isShapeConstant)
            {
                phi = LaneMath.Exp(logShape[i]);
                inversePhi = Lanes.All(1) / phi;
                total += RisingTerm(i, phi, out var risingSlope);
                byLogShape = risingSlope;
            }

            var ratio = LaneMath.Exp(logMean[i]) * inversePhi;
            var logExcess = Lanes.Log1P(ratio);
            var share = ratio / (Lanes.All(1) + ratio);
            total += zeros.Evaluate(predictors, i, -phi * logExcess, out var byLogZero);
            var sum = Lanes.Of(_sums)[i];
            var pull = (sum + byLogZero * phi) * share;
            total += sum * (logMean[i] - logExcess);
            logMean[i] = sum - pull;
            logShape[i] = byLogShape + pull - byLogZero * phi * logExcess;
        }

        // Only the sum of a constant's column of slopes is read, so these may be added anywhere in it.
        var vectorsOfDistinctCounts = _isShapeConstant ? Lanes.Of(_rows).Length : 0;
        for (var i = 0; i < vectorsOfDistinctCounts; i++)
        {
            total += RisingTerm(i, phi, out var risingSlope);
            logShape[0] += risingSlope;
        }

        return Vector512.Sum(total);
    }

    [MethodImpl(Lanes.Hot)]
    private Vector512<double> RisingTerm(int i, Vector512<double> phi, out Vector512<double> byLogShape)
    {
        var rising = LaneFunctions.LogRising(phi, Lanes.Of(_responses)[i], out var slope);
        byLogShape = Lanes.Of(_rows)[i] * slope;
        return Lanes.Of(_rows)[i] * rising;
    }
}
