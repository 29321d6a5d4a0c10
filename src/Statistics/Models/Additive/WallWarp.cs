using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Quadrat.Statistics.Vectors;

namespace Quadrat.Statistics.Models.Additive;

/// <summary>
/// A cell with a few short intervals has a mean that ranges widely but meets a steep wall near zero. So its ξ is reached through
/// average + error · ξ = c sinh(t), with t linear in the coordinate: a logarithmic scale above c that still covers every number.
/// With c = average² / typical average, cells with long intervals, which are far from the wall, stay nearly linear.
/// </summary>
internal sealed class WallWarp
{
    private readonly double[] _origins;
    private readonly double[] _rates;
    private readonly double[] _heights;
    private readonly double[] _offsets;
    private readonly double[] _slopes;
    private readonly double[] _jacobianSlopes;

    /// <param name="cells">The cell of each coordinate.</param>
    public WallWarp(IReadOnlyList<Cell> cells, double typicalAverage)
    {
        var padding = new double[Lanes.Padded(cells.Count) - cells.Count];
        double[] Each(Func<Cell, double, double> value) =>
            [.. cells.Select(cell => value(cell, cell.Average * cell.Average / typicalAverage)), .. padding];

        // At a coordinate of 0, ξ is 0 and has slope 1.
        _origins = Each((cell, c) => Math.Asinh(cell.Average / c));
        _rates = Each((cell, c) => cell.Error / double.Hypot(c, cell.Average));
        _heights = Each((cell, c) => c / cell.Error);
        _offsets = Each((cell, _) => cell.Average / cell.Error);
        _slopes = new double[_rates.Length];
        _jacobianSlopes = new double[_rates.Length];
    }

    /// <summary>Replaces the padded coordinates by ξ, and returns the log Jacobian up to a constant.</summary>
    [MethodImpl(Lanes.Hot)]
    public double Apply(double[] coordinates)
    {
        var logJacobian = Lanes.All(0);
        for (var i = 0; i < Lanes.Of(_rates).Length; i++)
        {
            var rate = Lanes.Of(_rates)[i];
            var height = Lanes.Of(_heights)[i];
            var half = LaneMath.Exp(Lanes.Of(_origins)[i] + rate * Lanes.Of(coordinates)[i]) * 0.5;
            var otherHalf = Lanes.All(0.25) / half;
            var sinh = half - otherHalf;
            var cosh = half + otherHalf;
            Lanes.Of(coordinates)[i] = height * sinh - Lanes.Of(_offsets)[i];
            Lanes.Of(_slopes)[i] = height * cosh * rate;
            Lanes.Of(_jacobianSlopes)[i] = sinh / cosh * rate;
            logJacobian += LaneMath.Log(cosh);
        }

        return Vector512.Sum(logJacobian);
    }

    /// <summary>Turns the gradient by ξ into that by the coordinates, with the Jacobian's.</summary>
    [MethodImpl(Lanes.Hot)]
    public void PullBack(double[] gradient)
    {
        for (var i = 0; i < Lanes.Of(_rates).Length; i++)
        {
            Lanes.Of(gradient)[i] = Lanes.Of(gradient)[i] * Lanes.Of(_slopes)[i] + Lanes.Of(_jacobianSlopes)[i];
        }
    }
}
