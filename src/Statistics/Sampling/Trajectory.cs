using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Quadrat.Statistics.Randomness;
using Quadrat.Statistics.Vectors;

namespace Quadrat.Statistics.Sampling;

/// <summary>What NUTS keeps of a stretch of steps: its end momenta, their sum, and one point drawn from it by weight.</summary>
internal sealed class Trajectory(int dimension)
{
    private readonly double[] _sum = new double[Lanes.Padded(dimension)];
    private double[] _first = new double[Lanes.Padded(dimension)];
    private double[] _last = new double[Lanes.Padded(dimension)];
    private double _weight;
    private bool _hasTurned;

    /// <summary>
    /// A single point's momentum is kept only as the sum, since copies take much of the time in many dimensions.
    /// </summary>
    private bool _isOnePoint;

    public PhasePoint Chosen { get; private set; } = new(dimension);

    [MethodImpl(Lanes.Hot)]
    public void StartAt(PhasePoint point, double weight)
    {
        Chosen.CopyPlaceFrom(point);
        point.Momentum.AsSpan().CopyTo(_sum);
        _weight = weight;
        _hasTurned = false;
        _isOnePoint = true;
    }

    /// <summary>Swaps the ends, so that the next stretch joins at the other.</summary>
    public void Reverse() => (_first, _last) = (_last, _first);

    /// <summary>
    /// Takes in the stretch that follows, leaving it spent, and tells whether the whole or any part has turned back on itself.
    /// Parts count because a trajectory that was made to run past its first turn may be whole periods long, and look straight.
    /// </summary>
    /// <param name="next">As long as this one.</param>
    /// <param name="favourNext">
    /// Prefers a point of the new stretch, which is valid where the trajectory as a whole doubles.
    /// </param>
    [MethodImpl(Lanes.Hot)]
    public bool JoinAndCheckTurn(Trajectory next, bool favourNext, RandomStream random)
    {
        _hasTurned |= next._hasTurned;
        _hasTurned |= _isOnePoint ? JoinPoints(next._sum) : JoinStretches(next);
        _isOnePoint = false;
        if (random.NextDouble() * (favourNext ? _weight : _weight + next._weight) < next._weight)
        {
            (Chosen, next.Chosen) = (next.Chosen, Chosen);
        }

        _weight += next._weight;
        return _hasTurned;
    }

    /// <summary>
    /// Counts the stretch as turned already if the momentum at either end is over 60° from the way it has gone.
    /// </summary>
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

    /// <summary>A stretch has turned if the momentum at either end points against the sum.</summary>
    [MethodImpl(Lanes.Inline)]
    private static bool Turns(Vector512<double> atFirst, Vector512<double> atLast) =>
        Vector512.Sum(atFirst) <= 0 || Vector512.Sum(atLast) <= 0;

    [MethodImpl(Lanes.Hot)]
    private bool JoinPoints(double[] nextMomentum)
    {
        var sum = Lanes.Of(_sum);
        var atFirst = Lanes.All(0);
        var atLast = Lanes.All(0);
        for (var i = 0; i < sum.Length; i++)
        {
            var first = sum[i];
            var last = Lanes.Of(nextMomentum)[i];
            Lanes.Of(_first)[i] = first;
            Lanes.Of(_last)[i] = last;
            sum[i] = first + last;
            atFirst += (first + last) * first;
            atLast += (first + last) * last;
        }

        return Turns(atFirst, atLast);
    }

    /// <summary>
    /// Besides the whole, each half is checked with the nearest point of the other, as a turn can fall between them.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    private bool JoinStretches(Trajectory next)
    {
        var sum = Lanes.Of(_sum);
        var wholeAtFirst = Lanes.All(0);
        var wholeAtLast = Lanes.All(0);
        var earlierAtFirst = Lanes.All(0);
        var earlierAtLast = Lanes.All(0);
        var laterAtFirst = Lanes.All(0);
        var laterAtLast = Lanes.All(0);
        for (var i = 0; i < sum.Length; i++)
        {
            var first = Lanes.Of(_first)[i];
            var last = Lanes.Of(_last)[i];
            var nextFirst = Lanes.Of(next._first)[i];
            var nextLast = Lanes.Of(next._last)[i];
            var nextSum = Lanes.Of(next._sum)[i];
            var whole = sum[i] + nextSum;
            var earlier = sum[i] + nextFirst;
            var later = last + nextSum;
            wholeAtFirst += whole * first;
            wholeAtLast += whole * nextLast;
            earlierAtFirst += earlier * first;
            earlierAtLast += earlier * nextFirst;
            laterAtFirst += later * last;
            laterAtLast += later * nextLast;
            sum[i] = whole;
        }

        (_last, next._last) = (next._last, _last);
        return Turns(wholeAtFirst, wholeAtLast) || Turns(earlierAtFirst, earlierAtLast) || Turns(laterAtFirst, laterAtLast);
    }
}
