using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using Quadrat.Statistics.Randomness;

namespace Quadrat.Statistics.Likelihood;

/// <summary>A maximum of a likelihood. Errors and intervals are computed when asked for, so a bootstrap stays cheap.</summary>
public sealed class LikelihoodFit
{
    // A profile is followed over six orders of magnitude on either side.
    private const double ReachFactor = 1e6;

    /// <summary>A positive parameter whose interval spans a larger ratio than this is not identified.</summary>
    public const double WidestIdentifiedRatio = 1e3;

    private readonly Func<double[], double> _cost;
    private readonly Minimum _minimum;
    private readonly int _concentratedOut;
    private readonly Lazy<Matrix<double>> _covariance;

    internal LikelihoodFit(
        IReadOnlyList<FreeParameter> parameters,
        Func<double[], double> cost,
        Minimum minimum,
        int concentratedOut = 0
    )
    {
        Parameters = parameters;
        _cost = cost;
        _minimum = minimum;
        _concentratedOut = concentratedOut;
        Estimates = FreeParameter.FromSearchScale(parameters, minimum.Point);
        _covariance = new(() => Curvature.Covariance(cost, minimum));
    }

    public IReadOnlyList<FreeParameter> Parameters { get; }

    public IReadOnlyList<double> Estimates { get; }

    /// <summary>False when the search was still climbing at its limit, or found no possible point.</summary>
    public bool Converged => _minimum.Converged;

    public double LogLikelihood => -_minimum.Value;

    public int ParameterCount => Parameters.Count + _concentratedOut;

    public double Aic => 2 * (ParameterCount - LogLikelihood);

    /// <summary>Draws from the normal approximation to the estimates. One with no standard error keeps its estimate.</summary>
    public double[][] Draw(int count, RandomStream random)
    {
        var eigen = _covariance.Value.Map(value => double.IsNaN(value) ? 0 : value).Evd(Symmetricity.Symmetric);
        var root = eigen.EigenVectors * eigen.D.Map(value => Math.Sqrt(Math.Max(0, value)));
        var centre = CreateVector.DenseOfArray(_minimum.Point);
        return [.. Enumerable.Range(0, count).Select(_ => FreeParameter.FromSearchScale(Parameters, centre + root * Noise()))];

        Vector<double> Noise() => CreateVector.Dense(centre.Count, _ => random.NextNormal());
    }

    /// <summary>From the observed information, by the delta method; NaN where the likelihood is flat.</summary>
    public double StandardError(int index) => SearchScaleError(index) * (Parameters[index].IsPositive ? Estimates[index] : 1);

    /// <summary>From a quadratic approximation of the log-likelihood.</summary>
    public ConfidenceInterval WaldInterval(int index, double level = 0.95)
    {
        var margin = NormalQuantile(level) * SearchScaleError(index);
        return OnOwnScale(index, _minimum.Point[index] - margin, _minimum.Point[index] + margin);
    }

    /// <summary>The values that a likelihood-ratio test would not reject, with the other parameters refitted at each.</summary>
    public ConfidenceInterval ProfileInterval(int index, double level = 0.95)
    {
        if (!double.IsFinite(LogLikelihood))
        {
            return ConfidenceInterval.Undefined;
        }

        var size = Math.Max(1, Math.Abs(_minimum.Point[index]));
        var reach = Parameters[index].IsPositive ? Math.Log(ReachFactor) : ReachFactor * size;
        var error = SearchScaleError(index);
        var step = error > 0 ? Math.Min(2 * error, size) : 0.5;
        var fall = Math.Pow(NormalQuantile(level), 2) / 2;
        var profile = new LikelihoodProfile(_cost, _minimum, [.. Parameters.Select((_, i) => SearchScaleError(i))], index);
        return OnOwnScale(index, profile.End(fall, -step, reach), profile.End(fall, step, reach));
    }

    /// <summary>
    /// Whether the data pin the parameter down: the likelihood is curved along it, and its interval is bounded and,
    /// for a positive parameter, spans under three orders of magnitude. Give the profile interval, or Wald's for speed.
    /// </summary>
    public bool IsIdentified(int index, ConfidenceInterval interval) =>
        double.IsFinite(SearchScaleError(index))
        && double.IsFinite(interval.Upper - interval.Lower)
        && (!Parameters[index].IsPositive || interval.Upper < WidestIdentifiedRatio * interval.Lower);

    private static double NormalQuantile(double level) => Normal.InvCDF(0, 1, (1 + level) / 2);

    private double SearchScaleError(int index) => Math.Sqrt(_covariance.Value[index, index]);

    private ConfidenceInterval OnOwnScale(int index, double lower, double upper) =>
        new(Parameters[index].FromSearchScale(lower), Parameters[index].FromSearchScale(upper));
}
