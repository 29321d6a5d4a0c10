using System.Runtime.CompilerServices;
using Quadrat.Statistics.Vectors;

namespace Quadrat.Statistics.Sampling;

/// <summary>A target whose scales are each reached through a <see cref="TailWarp"/>, which warm-up chooses.</summary>
internal sealed class WarpedTarget(ISamplingTarget inner, TailWarp[] warps) : TransformedTarget(inner)
{
    /// <summary>Fewer draws say little of a tail, and come from chains that may still be on their way to the bulk.</summary>
    private const int FewestDraws = 100;

    public override ILogDensity NewDensity() =>
        warps.Length == 0 ? Inner.NewDensity() : new Density(Inner.NewDensity(), warps, Dimension);

    public override ISamplingTarget Retuned(IReadOnlyList<double[]> positions)
    {
        foreach (var position in positions)
        {
            foreach (var warp in warps)
            {
                position[warp.Coordinate] = warp.At(position[warp.Coordinate]).Value;
            }
        }

        var retuned = Inner.Retuned(positions);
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
    private sealed class Density(ILogDensity inner, TailWarp[] warps, int dimension) : TransformedDensity(inner, dimension)
    {
        private readonly double[] _slopes = new double[warps.Length];
        private readonly double[] _jacobianSlopes = new double[warps.Length];

        [MethodImpl(Lanes.Hot)]
        public override double Evaluate(ReadOnlySpan<double> position, Span<double> gradient)
        {
            var logJacobian = Warp(position);
            var logDensity = Inner.Evaluate(InnerPosition, gradient);
            for (var i = 0; i < warps.Length; i++)
            {
                gradient[warps[i].Coordinate] = gradient[warps[i].Coordinate] * _slopes[i] + _jacobianSlopes[i];
            }

            return logDensity + logJacobian;
        }

        /// <summary>A jump keeps the scales, which are all that is warped.</summary>
        protected override void UnwarpAfterJump(ReadOnlySpan<double> before)
        {
            foreach (var warp in warps)
            {
                InnerPosition[warp.Coordinate] = before[warp.Coordinate];
            }
        }

        [MethodImpl(Lanes.Hot)]
        public override double Warp(ReadOnlySpan<double> position)
        {
            position[..InnerPosition.Length].CopyTo(InnerPosition);
            var logJacobian = 0.0;
            for (var i = 0; i < warps.Length; i++)
            {
                var warped = warps[i].At(position[warps[i].Coordinate]);
                InnerPosition[warps[i].Coordinate] = warped.Value;
                _slopes[i] = warped.Slope;
                _jacobianSlopes[i] = warped.LogSlopeSlope;
                logJacobian += Math.Log(warped.Slope);
            }

            return logJacobian;
        }
    }
}
