using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Quadrat.Statistics.Vectors;
using static MathNet.Numerics.SpecialFunctions;

namespace Quadrat.Statistics.Families;

/// <summary>
/// Each row gives y η − (y + φ) ln(1 + μ/φ) + Σ_{k&lt;y} ln(1 + k/φ), less ln(1 − P(0)) if truncated.
/// The last sum does not involve μ, so it is taken once for all rows. This form stays exact as φ grows without bound.
/// </summary>
internal sealed class NegativeBinomialLikelihood
{
    /// <summary>Terms of the sum beyond this are taken together through ln Γ.</summary>
    private const int LongestSum = 512;

    private readonly bool _isTruncated;
    private readonly double[] _counts,
        _sums,
        _steps,
        _rowsAboveStep;
    private readonly KeyValuePair<double, int>[] _largeResponses;

    public NegativeBinomialLikelihood(Observations observations, bool isTruncated)
    {
        (_counts, _sums, _isTruncated) = (observations.Counts(), observations.Sums(), isTruncated);
        var tally = observations.Response.CountBy(response => response).ToArray();
        var steps = Lanes.Padded((int)Math.Min(observations.Response.Max(), LongestSum));
        _steps = [.. Enumerable.Range(0, steps).Select(step => (double)step)];
        _rowsAboveStep = [.. _steps.Select(step => tally.Sum(response => response.Key > step ? response.Value : 0.0))];
        _largeResponses = [.. tally.Where(response => response.Key > LongestSum)];
    }

    [MethodImpl(Lanes.Hot)]
    public (double, double) Evaluate(double[][] predictors, double phi)
    {
        var logMean = Lanes.Of(predictors[0]);
        var (total, phiSlope) = (Lanes.All(0), Lanes.All(0));
        for (var i = 0; i < logMean.Length; i++)
        {
            var ratio = Vector512.Exp(logMean[i]) * (1 / phi);
            var logExcess = Lanes.Log1P(ratio);
            var share = ratio / (Lanes.All(1) + ratio);
            var (count, sum) = (Lanes.Of(_counts)[i], Lanes.Of(_sums)[i]);
            var weight = sum + count * phi;
            total += sum * logMean[i] - weight * logExcess;
            phiSlope += weight * share * (1 / phi) - count * logExcess;
            logMean[i] = sum - weight * share;
            if (_isTruncated)
            {
                var kept = OneMinusExp(phi * logExcess);
                var missedZeros = count * (Lanes.All(1) - kept) / kept;
                total -= count * Vector512.Log(kept);
                phiSlope -= missedZeros * (logExcess - share);
                logMean[i] -= missedZeros * share * phi;
            }
        }

        var (shared, sharedSlope) = SharedTerms(phi);
        return (Vector512.Sum(total) + shared, Vector512.Sum(phiSlope) + sharedSlope);
    }

    /// <summary>1 − exp(−x), by its series where the difference would cancel.</summary>
    [MethodImpl(Lanes.Inline)]
    private static Vector512<double> OneMinusExp(Vector512<double> x) =>
        Lanes.IfNegative(
            x - Lanes.All(1e-4),
            x * (Lanes.All(1) - x * (Lanes.All(0.5) - x * (1.0 / 6))),
            Lanes.All(1) - Vector512.Exp(-x)
        );

    [MethodImpl(Lanes.Hot)]
    private (double, double) SharedTerms(double phi)
    {
        var (totals, slopes) = (Lanes.All(0), Lanes.All(0));
        for (var i = 0; i < Lanes.Of(_steps).Length; i++)
        {
            var ratio = Lanes.Of(_steps)[i] * (1 / phi);
            totals += Lanes.Of(_rowsAboveStep)[i] * Lanes.Log1P(ratio);
            slopes -= Lanes.Of(_rowsAboveStep)[i] * ratio / (Lanes.All(1) + ratio);
        }

        var (total, slope) = (Vector512.Sum(totals), Vector512.Sum(slopes) / phi);
        foreach (var (response, rows) in _largeResponses)
        {
            total += rows * (GammaLn(response + phi) - GammaLn(LongestSum + phi) - (response - LongestSum) * Math.Log(phi));
            slope += rows * (DiGamma(response + phi) - DiGamma(LongestSum + phi) - (response - LongestSum) / phi);
        }

        return (total, slope);
    }
}
