using MathNet.Numerics.Distributions;
using Quadrat.Statistics.Likelihood;

namespace Quadrat.Analyses.OneStepAhead;

/// <summary>One model fitted to one group of cultures, with normal errors of one variance about its predictions.</summary>
internal sealed class CultureFit
{

    public CultureFit(CultureModel model, OneStepPredictor predictor, LeastSquaresFit fit, bool converged, bool profile)
    {
        (Model, Fit, Predictions) = (model, fit.Fit, predictor.Predict(fit.Estimates));
        Converged = converged;
        Intervals = profile
            ? [.. model.Free.Select((_, i) => Fit.ProfileInterval(i))]
            : WaldIntervals(predictor, fit.SumOfSquares);
    }

    public CultureModel Model { get; }

    public LikelihoodFit Fit { get; }

    public bool Converged { get; }

    public double[] Predictions { get; }

    public ConfidenceInterval[] Intervals { get; }

    public IReadOnlyList<string> Unidentified => [.. Model.Free.Where((_, i) => !IsIdentified(i)).Select(free => free.Name)];

    public bool IsIdentified(int i) => Converged && Intervals[i].Upper < LikelihoodFit.WidestIdentifiedRatio * Intervals[i].Lower;

    /// <summary>From σ²(JᵀJ)⁻¹ on the log scale, which shows a flat ridge more surely than a numerical Hessian does.</summary>
    private ConfidenceInterval[] WaldIntervals(OneStepPredictor predictor, double sumOfSquares)
    {
        var jacobian = Sensitivity.Of(predictor.Predict, Fit.Estimates);
        if (!jacobian.ForAll(double.IsFinite))
        {
            return [.. Fit.Estimates.Select(_ => ConfidenceInterval.Undefined)];
        }

        var (axes, freedom) = (jacobian.QR().R.Svd(), jacobian.RowCount - jacobian.ColumnCount);
        var margin = StudentT.InvCDF(0, 1, freedom, 0.975) * Math.Sqrt(sumOfSquares / freedom);
        var lengths = axes.S.PointwiseMaximum(1e-12 * axes.S[0]);
        var factors = axes.VT.EnumerateColumns().Select(weights => Math.Exp(margin * weights.PointwiseDivide(lengths).L2Norm()));
        return [.. Fit.Estimates.Zip(factors, (value, factor) => new ConfidenceInterval(value / factor, value * factor))];
    }
}
