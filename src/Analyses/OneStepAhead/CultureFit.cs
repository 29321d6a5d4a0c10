using MathNet.Numerics.Distributions;
using Quadrat.Statistics.Likelihood;

namespace Quadrat.Analyses.OneStepAhead;

/// <summary>One model fitted to one group of cultures, with normal errors of one variance for each counted state.</summary>
internal sealed class CultureFit
{
    public CultureFit(CultureModel model, OneStepPredictor predictor, LeastSquaresFit fit, bool converged, bool profile)
    {
        Model = model;
        Fit = fit.Fit;
        Predictions = predictor.Predict(fit.Estimates);
        Variances = predictor.Variances.Of(predictor.Misses(fit.Estimates));
        ParameterCount = model.Free.Count + predictor.Variances.Count;
        Converged = converged;
        Intervals = profile
            ? [.. model.Free.Select((_, i) => Fit.ProfileInterval(i))]
            : WaldIntervals(predictor, fit.SumOfSquares);
    }

    public CultureModel Model { get; }

    public LikelihoodFit Fit { get; }

    public bool Converged { get; }

    public double[] Predictions { get; }

    /// <summary>The residual variance of each counted state.</summary>
    public double[] Variances { get; }

    /// <summary>With the variances.</summary>
    public int ParameterCount { get; }

    public double Aic => 2 * (ParameterCount - Fit.LogLikelihood);

    public ConfidenceInterval[] Intervals { get; }

    public IReadOnlyList<string> Unidentified => [.. Model.Free.Where((_, i) => !IsIdentified(i)).Select(free => free.Name)];

    public bool IsIdentified(int i) => Converged && Intervals[i].Upper < LikelihoodFit.WidestIdentifiedRatio * Intervals[i].Lower;

    /// <summary>From σ²(JᵀJ)⁻¹ on the log scale, which shows a flat ridge more surely than a numerical Hessian does.</summary>
    private ConfidenceInterval[] WaldIntervals(OneStepPredictor predictor, double sumOfSquares)
    {
        var weights = predictor.Variances.Weights(predictor.Misses(Fit.Estimates));
        var jacobian = Sensitivity.Of(predictor.Predict, Fit.Estimates).MapIndexed((step, _, slope) => weights[step] * slope);
        if (!jacobian.ForAll(double.IsFinite))
        {
            return [.. Fit.Estimates.Select(_ => ConfidenceInterval.Undefined)];
        }

        // With J = U S Vᵀ, (JᵀJ)⁻¹ = V S⁻² Vᵀ, so a standard error is σ times the length of a row of V S⁻¹.
        var axes = jacobian.QR().R.Svd();
        var freedom = jacobian.RowCount - jacobian.ColumnCount;
        var margin = StudentT.InvCDF(0, 1, freedom, 0.975) * Math.Sqrt(sumOfSquares / freedom);
        var lengths = axes.S.PointwiseMaximum(1e-12 * axes.S[0]);
        var factors = axes.VT.EnumerateColumns().Select(loads => Math.Exp(margin * loads.PointwiseDivide(lengths).L2Norm()));
        return [.. Fit.Estimates.Zip(factors, (value, factor) => new ConfidenceInterval(value / factor, value * factor))];
    }
}
