using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Quadrat.Statistics.Vectors;

namespace Quadrat.Statistics.Sampling;

/// <summary>A target that is reached through a <see cref="SkewWarp"/>. Its positions and gradients must be padded.</summary>
internal sealed class SkewedTarget(ISamplingTarget inner, SkewWarp warp) : TransformedTarget(inner)
{
    public override ILogDensity NewDensity() => new Density(Inner.NewDensity(), warp, Dimension);

    /// <summary>Rewrites draws of the inner target and their gradients in this one's coordinates.</summary>
    public void Rewrite(IReadOnlyList<double[]> positions, IReadOnlyList<double[]> gradients)
    {
        var density = new Density(Inner.NewDensity(), warp, Dimension);
        for (var draw = 0; draw < positions.Count; draw++)
        {
            warp.Invert(positions[draw]);
            density.Warp(positions[draw]);
            density.PullBack(gradients[draw]);
        }
    }

    /// <summary>The warp is dropped, since new coordinates have skewnesses of their own.</summary>
    public override ISamplingTarget Retuned(IReadOnlyList<double[]> positions)
    {
        var unused = new double[Lanes.Padded(Dimension)];
        foreach (var position in positions)
        {
            warp.Apply(position, position, unused, unused);
        }

        return Inner.Retuned(positions);
    }

    /// <summary>One chain's density, with the warp's Jacobian.</summary>
    private sealed class Density(ILogDensity inner, SkewWarp warp, int dimension)
        : TransformedDensity(inner, Lanes.Padded(dimension))
    {
        private readonly double[] _slopes = new double[Lanes.Padded(dimension)];
        private readonly double[] _jacobianSlopes = new double[Lanes.Padded(dimension)];

        public override double Evaluate(ReadOnlySpan<double> position, Span<double> gradient)
        {
            var logJacobian = Warp(position);
            var logDensity = Inner.Evaluate(InnerPosition, gradient);
            PullBack(gradient);
            return logDensity + logJacobian;
        }

        protected override void UnwarpAfterJump(ReadOnlySpan<double> before) => warp.Invert(InnerPosition);

        public override double Warp(ReadOnlySpan<double> position) =>
            warp.Apply(position, InnerPosition, _slopes, _jacobianSlopes);

        /// <summary>After <see cref="Warp"/>, turns the inner gradient into this one.</summary>
        [MethodImpl(Lanes.Hot)]
        public void PullBack(Span<double> gradient)
        {
            var result = MemoryMarshal.Cast<double, Vector512<double>>(gradient);
            for (var i = 0; i < Lanes.Of(_slopes).Length; i++)
            {
                result[i] = Vector512.MultiplyAddEstimate(result[i], Lanes.Of(_slopes)[i], Lanes.Of(_jacobianSlopes)[i]);
            }
        }
    }
}
