using Quadrat.Statistics.Models;
using Quadrat.Statistics.Sampling;
using Quadrat.Statistics.Vectors;

namespace Quadrat.Statistics.Checks;

/// <summary>A model's values where a climb ended, and the log density there.</summary>
/// <param name="IsReached">False if the climb was still rising when its steps ran out.</param>
internal sealed record Peak(double[] Values, double Height, bool IsReached);

/// <summary>Climbs a posterior from given values. Group scales stay as they are given, since their peak misleads.</summary>
internal sealed class PeakClimber
{
    private const int MostSteps = 400;
    private const double LeastGain = 0.005;

    private readonly PosteriorDensity _density;
    private readonly Ascent _ascent;
    private readonly int _dimension;

    public PeakClimber(ModelPosterior posterior)
    {
        _density = posterior.NewDensity();
        _dimension = posterior.Dimension;
        _ascent = new Ascent(_density, _dimension, posterior.HeldWhileClimbing);
    }

    public long Gradients => _ascent.Gradients;

    public Peak From(double[] values)
    {
        var climb = _ascent.Climb(PositionOf(values), LeastGain, MostSteps);
        return new Peak(climb.IsAtPeak ? _density.Values(climb.Position).ToArray() : values, climb.Height, climb.IsAtPeak);
    }

    public double HeightAt(double[] values) => _density.Evaluate(PositionOf(values), new double[Lanes.Padded(_dimension)]);

    private double[] PositionOf(double[] values)
    {
        var position = new double[Lanes.Padded(_dimension)];
        _density.Unconstrain(values, position);
        return position;
    }
}
