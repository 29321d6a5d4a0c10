using System.Runtime.CompilerServices;
using Quadrat.Statistics.Randomness;
using Quadrat.Statistics.Vectors;

namespace Quadrat.Statistics.Sampling;

/// <summary>What NUTS keeps of a stretch of steps: its end momenta, their sum, and one point drawn from it by weight.</summary>
internal sealed class Trajectory(int dimension)
{
    private readonly double[] _sum = new double[Lanes.Padded(dimension)];
    private double[] _first = new double[Lanes.Padded(dimension)],
        _last = new double[Lanes.Padded(dimension)];
    private double _weight;
    private bool _hasTurned;

    public PhasePoint Chosen { get; private set; } = new(dimension);

    [MethodImpl(Lanes.Hot)]
    public void StartAt(PhasePoint point, double weight)
    {
        Chosen.CopyFrom(point);
        point.Momentum.CopyTo(_first, 0);
        point.Momentum.CopyTo(_last, 0);
        point.Momentum.CopyTo(_sum, 0);
        (_weight, _hasTurned) = (weight, false);
    }

    /// <summary>Swaps the ends, so that the next stretch joins at the other.</summary>
    public void Reverse() => (_first, _last) = (_last, _first);

    /// <summary>
    /// Takes in the stretch that follows, leaving it spent, and tells whether the whole or any part has turned back on itself.
    /// Parts count because a trajectory that was made to run past its first turn may be whole periods long, and look straight.
    /// </summary>
    /// <param name="favourNext">
    /// Prefers a point of the new stretch, which is valid where the trajectory as a whole doubles.
    /// </param>
    [MethodImpl(Lanes.Hot)]
    public bool JoinAndCheckTurn(Trajectory next, bool favourNext, RandomStream random)
    {
        // Besides the whole, each half is checked with the nearest point of the other, as a turn can fall between them.
        _hasTurned =
            _hasTurned
            || next._hasTurned
            || Turns(_sum, next._sum, _first, next._last)
            || Turns(_sum, next._first, _first, next._first)
            || Turns(_last, next._sum, _last, next._last);
        if (random.NextDouble() * (favourNext ? _weight : _weight + next._weight) < next._weight)
        {
            (Chosen, next.Chosen) = (next.Chosen, Chosen);
        }

        _weight += next._weight;
        Lanes.AddScaled(next._sum, 1, _sum);
        (_last, next._last) = (next._last, _last);
        return _hasTurned;
    }

    /// <summary>Counts the stretch as turned already if the momentum at either end is over 60° from the way it has gone.</summary>
    [MethodImpl(Lanes.Hot)]
    public bool CheckBend()
    {
        var length = Math.Sqrt(Lanes.Dot(_sum, _sum));
        _hasTurned =
            _hasTurned
            || Lanes.Dot(_sum, _first) < 0.5 * length * Math.Sqrt(Lanes.Dot(_first, _first))
            || Lanes.Dot(_sum, _last) < 0.5 * length * Math.Sqrt(Lanes.Dot(_last, _last));
        return _hasTurned;
    }

    [MethodImpl(Lanes.Hot)]
    private static bool Turns(double[] earlierSum, double[] laterSum, double[] first, double[] last) =>
        Lanes.Dot(earlierSum, first) + Lanes.Dot(laterSum, first) <= 0
        || Lanes.Dot(earlierSum, last) + Lanes.Dot(laterSum, last) <= 0;
}
