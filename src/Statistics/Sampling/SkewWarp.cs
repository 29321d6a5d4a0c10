using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Quadrat.Statistics.Vectors;

namespace Quadrat.Statistics.Sampling;

/// <summary>
/// The effect of a level with a few small counts is skewed, and thousands of them together call for short steps. So each such
/// coordinate z is reached through the hyperbola z = y + bend × (√(w² + d²) − w), where d = y − centre. Near the centre that is
/// Cornish and Fisher's y + skewness × d² / (6 sd), which makes y nearly normal. Far from it the slope is 1 ± bend, so every
/// number is reached. Arrays are padded to whole vectors.
/// </summary>
internal sealed class SkewWarp
{
    /// <summary>w, in standard deviations. The wider the hyperbola, the further it follows the parabola.</summary>
    private const double LeastWidth = 3;

    private const double GreatestWidth = 10;
    private const double GreatestBend = 0.9;

    /// <summary>The error in energy grows with the sum of squared skewnesses. Below this it hardly shortens the step.</summary>
    private const double LeastWorthwhile = 8;

    private const int FewestDraws = 60;

    /// <summary>This many slopes can be multiplied for one logarithm with no fear of underflow.</summary>
    private const int SlopesInProduct = 64;

    private readonly double[] _centres;
    private readonly double[] _widths;
    private readonly double[] _bends;

    /// <param name="shapes">Null for a coordinate that is to stay as it is.</param>
    public SkewWarp(IReadOnlyList<CoordinateShape?> shapes)
    {
        _centres = new double[Lanes.Padded(shapes.Count)];
        _widths = new double[_centres.Length];
        _bends = new double[_centres.Length];
        _widths.AsSpan().Fill(1);
        for (var i = 0; i < shapes.Count; i++)
        {
            if (shapes[i] is { } shape)
            {
                // Under a normal density, the hyperbola's mean curvature is about bend / (w + 1.4 / w).
                var curvature = shape.Skewness / 3;
                var width = Math.Clamp(GreatestBend / Math.Abs(curvature), LeastWidth, GreatestWidth);
                _centres[i] = shape.Centre;
                _widths[i] = width * shape.Sd;
                _bends[i] = Math.Clamp(curvature * (width + 1.4 / width), -GreatestBend, GreatestBend);
            }
        }
    }

    /// <summary>Null if the draws are too few, or too nearly symmetric for a warp to repay its cost.</summary>
    public static SkewWarp? For(int dimension, double[][] positions, double[][] gradients)
    {
        if (positions.Length < FewestDraws)
        {
            return null;
        }

        var shapes = new CoordinateShape?[dimension];
        var squaredSkewness = 0.0;
        for (var i = 0; i < dimension; i++)
        {
            shapes[i] = CoordinateShape.Of(i, positions, gradients);
            var skewness = shapes[i]?.Skewness ?? 0;
            squaredSkewness += Math.Min(skewness * skewness, GreatestBend * GreatestBend);
        }

        return squaredSkewness >= LeastWorthwhile ? new SkewWarp(shapes) : null;
    }

    /// <summary>Writes z, which may replace y, and returns the log Jacobian.</summary>
    /// <param name="slopes">Receives dz/dy.</param>
    /// <param name="jacobianSlopes">Receives the slope of that derivative's logarithm.</param>
    [MethodImpl(Lanes.Hot)]
    public double Apply(ReadOnlySpan<double> y, double[] z, double[] slopes, double[] jacobianSlopes)
    {
        var coordinates = MemoryMarshal.Cast<double, Vector512<double>>(y);
        var logJacobian = Lanes.All(0);
        for (var first = 0; first < coordinates.Length; first += SlopesInProduct)
        {
            var product = Lanes.All(1);
            for (var i = first; i < Math.Min(first + SlopesInProduct, coordinates.Length); i++)
            {
                var width = Lanes.Of(_widths)[i];
                var bend = Lanes.Of(_bends)[i];
                var distance = coordinates[i] - Lanes.Of(_centres)[i];
                var squaredRadius = width * width + distance * distance;
                var radius = Vector512.Sqrt(squaredRadius);
                var slopeByRadius = radius + bend * distance;

                // One division serves both slopes.
                var reciprocal = Lanes.All(1) / (squaredRadius * slopeByRadius);
                var slope = slopeByRadius * slopeByRadius * radius * reciprocal;
                Lanes.Of(z)[i] = coordinates[i] + bend * (radius - width);
                Lanes.Of(slopes)[i] = slope;
                Lanes.Of(jacobianSlopes)[i] = bend * width * width * reciprocal;
                product *= slope;
            }

            logJacobian += LaneMath.Log(product);
        }

        return Vector512.Sum(logJacobian);
    }

    /// <summary>Replaces z by y. With t = z − centre + bend × w, d solves (t − d)² = bend² (w² + d²).</summary>
    [MethodImpl(Lanes.Hot)]
    public void Invert(double[] position)
    {
        var coordinates = Lanes.Of(position);
        for (var i = 0; i < coordinates.Length; i++)
        {
            var width = Lanes.Of(_widths)[i];
            var bend = Lanes.Of(_bends)[i];
            var t = coordinates[i] - Lanes.Of(_centres)[i] + bend * width;
            var flatness = Lanes.All(1) - bend * bend;
            var radius = (Vector512.Sqrt(t * t + flatness * width * width) - bend * t) / flatness;
            coordinates[i] -= bend * (radius - width);
        }
    }
}
