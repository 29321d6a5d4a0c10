using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Quadrat.Statistics.Vectors;

namespace Quadrat.Statistics.Families;

/// <summary>
/// Gives a location-scale family the scale √(se² + σ²), where se is each row's known standard error. It holds working memory.
/// </summary>
/// <param name="errors">At each position.</param>
/// <param name="hasSigma">Without sigma, the scale is the standard error alone.</param>
internal sealed class KnownErrors(LikelihoodKernel family, double[] errors, bool hasSigma)
{
    /// <summary>The place of log sigma among the family's predictors.</summary>
    public const int ScaleColumn = 1;

    /// <summary>Sigma's share of the variance, which is the slope of the log scale by log sigma.</summary>
    private readonly double[] _shares = new double[errors.Length];

    public static double LogScale(double error, double logSigma) => 0.5 * Math.Log(error * error + Math.Exp(2 * logSigma));

    [MethodImpl(Lanes.Hot)]
    public double Evaluate(double[][] predictors)
    {
        var logScale = Lanes.Of(predictors[ScaleColumn]);
        for (var i = 0; i < logScale.Length; i++)
        {
            var unknown = hasSigma ? LaneMath.Exp(2 * logScale[i]) : Lanes.All(0);
            var variance = unknown + Lanes.Of(errors)[i] * Lanes.Of(errors)[i];
            Lanes.Of(_shares)[i] = unknown / variance;
            logScale[i] = 0.5 * LaneMath.Log(variance);
        }

        var total = family(predictors);
        TensorPrimitives.Multiply<double>(predictors[ScaleColumn], _shares, predictors[ScaleColumn]);
        return total;
    }
}
