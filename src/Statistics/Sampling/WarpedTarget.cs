using System.Runtime.CompilerServices;
using Quadrat.Statistics.Randomness;
using Quadrat.Statistics.Vectors;

namespace Quadrat.Statistics.Sampling;

/// <summary>A target whose scales are each reached through a <see cref="TailWarp"/>, which warm-up chooses.</summary>
internal sealed class WarpedTarget(ISamplingTarget inner, TailWarp[] warps) : ISamplingTarget
{
    /// <summary>Fewer draws say little of a tail, and come from chains that may still be on their way to the bulk.</summary>
    private const int FewestDraws = 100;

    public int Dimension => inner.Dimension;

    public IReadOnlyList<int> CoupledCoordinates => inner.CoupledCoordinates;

    public double ShortestTrajectory => inner.ShortestTrajectory;

    public IReadOnlyList<int> HeldWhileClimbing => inner.HeldWhileClimbing;

    public ILogDensity NewDensity() => warps.Length == 0 ? inner.NewDensity() : new Density(inner.NewDensity(), warps, Dimension);

    public ISamplingTarget Retuned(IReadOnlyList<double[]> positions)
    {
        foreach (var position in positions)
        {
            foreach (var warp in warps)
            {
                position[warp.Coordinate] = warp.At(position[warp.Coordinate]).Value;
            }
        }

        var retuned = inner.Retuned(positions);
        var chosen = new List<TailWarp>();
        foreach (var coordinate in positions.Count < FewestDraws ? [] : retuned.HeldWhileClimbing)
        {
            if (TailWarp.For(coordinate, positions) is { } warp)
            {
                chosen.Add(warp);
                foreach (var position in positions)
                {
                    position[coordinate] = warp.Inverse(position[coordinate]);
                }
            }
        }

        return new WarpedTarget(retuned, [.. chosen]);
    }

    /// <summary>One chain's density, with the warps' Jacobian.</summary>
    private sealed class Density(ILogDensity inner, TailWarp[] warps, int dimension) : ILogDensity
    {
        private readonly double[] _position = new double[dimension];
        private readonly double[] _slopes = new double[warps.Length];
        private readonly double[] _jacobianSlopes = new double[warps.Length];

        [MethodImpl(Lanes.Hot)]
        public double Evaluate(ReadOnlySpan<double> position, Span<double> gradient)
        {
            Warp(position);
            var logDensity = inner.Evaluate(_position, gradient);
            for (var i = 0; i < warps.Length; i++)
            {
                logDensity += Math.Log(_slopes[i]);
                gradient[warps[i].Coordinate] = gradient[warps[i].Coordinate] * _slopes[i] + _jacobianSlopes[i];
            }

            return logDensity;
        }

        public ReadOnlySpan<double> Values(ReadOnlySpan<double> position)
        {
            Warp(position);
            return inner.Values(_position);
        }

        public bool Jump(Span<double> position, RandomStream random)
        {
            Warp(position);
            if (!inner.Jump(_position, random))
            {
                return false;
            }

            foreach (var warp in warps)
            {
                _position[warp.Coordinate] = position[warp.Coordinate];
            }

            _position.CopyTo(position);
            return true;
        }

        [MethodImpl(Lanes.Hot)]
        private void Warp(ReadOnlySpan<double> position)
        {
            position[..dimension].CopyTo(_position);
            for (var i = 0; i < warps.Length; i++)
            {
                var warped = warps[i].At(position[warps[i].Coordinate]);
                _position[warps[i].Coordinate] = warped.Value;
                _slopes[i] = warped.Slope;
                _jacobianSlopes[i] = warped.LogSlopeSlope;
            }
        }
    }
}
