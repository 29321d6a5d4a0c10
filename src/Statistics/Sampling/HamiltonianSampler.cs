using System.Runtime.CompilerServices;
using Quadrat.Statistics.Randomness;
using Quadrat.Statistics.Vectors;

namespace Quadrat.Statistics.Sampling;

/// <summary>
/// Takes one chain from draw to draw. Each kind of move leaves the posterior as it is, and so they may take turns.
/// A transition allocates nothing.
/// </summary>
internal sealed class HamiltonianSampler
{
    /// <summary>One trajectory in so many always looks for its turn, and so follows the posterior wherever it is wide.</summary>
    private const int IterationsForEachNoUTurn = 8;

    private readonly ILogDensity _density;
    private readonly Integrator _integrator;
    private readonly RandomStream _random;
    private readonly PhasePoint _current;
    private readonly NoUTurnMove _noUTurn;
    private readonly FixedLengthMove _fixedLength;
    private int _iteration;

    public HamiltonianSampler(ILogDensity density, Metric metric, SamplerSettings settings, double[] start, RandomStream random)
    {
        _density = density;
        _random = random;
        _integrator = new Integrator(density, metric);
        _current = new PhasePoint(metric.Dimension);
        _noUTurn = new NoUTurnMove(_integrator, metric, settings, random);
        _fixedLength = new FixedLengthMove(_integrator, metric, settings, random);
        start.CopyTo(Position, 0);
        _integrator.Refresh(_current);
    }

    /// <summary>Whether warm-up found the trajectories so alike that most of them need not look for their turn.</summary>
    public bool MayFixLengths { get; init; }

    /// <summary>The current draw, padded to whole vectors; the next transition overwrites it.</summary>
    public double[] Position => _current.Position;

    public long Gradients => _integrator.Gradients;

    [MethodImpl(Lanes.Hot)]
    public Transition Advance(double stepSize)
    {
        if (_density.Jump(Position, _random))
        {
            _integrator.Refresh(_current);
        }

        var looksForTurn = !MayFixLengths || _noUTurn.IsBrief(stepSize) || _iteration % IterationsForEachNoUTurn == 0;
        _iteration++;
        return looksForTurn ? _noUTurn.Advance(_current, stepSize) : _fixedLength.Advance(_current, stepSize);
    }
}
