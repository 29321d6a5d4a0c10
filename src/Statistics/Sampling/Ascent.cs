using System.Numerics.Tensors;
using Quadrat.Statistics.Vectors;

namespace Quadrat.Statistics.Sampling;

/// <summary>Where an ascent ended, with the log density there and how far that is above its start.</summary>
/// <param name="IsAtPeak">False if the steps ran out first, or if the start was impossible.</param>
internal sealed record Climb(double[] Position, double Height, double Gain, bool IsAtPeak);

/// <summary>
/// Brings a start near the posterior's bulk by L-BFGS (Nocedal 1980). A trajectory keeps its energy, so with many rows the chains
/// would fall for most of the warm-up, and learn their coordinates and metric in places that the posterior never visits.
/// </summary>
/// <param name="held">Coordinates that stay as they are.</param>
internal sealed class Ascent(ILogDensity density, int dimension, IReadOnlyList<int> held)
{
    private const int MostSteps = 200;
    private const int StepsRemembered = 8;
    private const int MostHalvings = 30;

    /// <summary>The first windows of warm-up shed this much by themselves, and are less apt to end on a minor peak.</summary>
    private const double LeastWorthwhileGain = 1000;

    private readonly List<(double[] Move, double[] SlopeLost, double Product)> _steps = [];

    public long Gradients { get; private set; }

    /// <summary>Stops once several steps together gain less than the density varies among ordinary draws.</summary>
    public double[] From(double[] start)
    {
        var climb = Climb(start);
        return climb.Gain > LeastWorthwhileGain + dimension ? climb.Position : start;
    }

    /// <summary>Climbs as far as <see cref="From"/> would, however little that gains.</summary>
    public Climb Climb(double[] start) => Climb(start, Math.Sqrt(dimension), MostSteps);

    /// <summary>Climbs until several steps together gain less than <paramref name="leastGain"/>.</summary>
    public Climb Climb(double[] start, double leastGain, int mostSteps)
    {
        _steps.Clear();
        var point = At(Lanes.Padded(start));
        var heights = new List<double> { point.Height };
        while (heights.Count <= mostSteps && !HasLevelled(heights, leastGain) && Step(point) is { } next)
        {
            Remember(Difference(next.Position, point.Position), Difference(point.Slope, next.Slope));
            point = next;
            heights.Add(point.Height);
        }

        var isAtPeak = heights.Count <= mostSteps && double.IsFinite(point.Height);
        return new Climb(point.Position, point.Height, point.Height - heights[0], isAtPeak);
    }

    private static double[] Difference(double[] left, double[] right)
    {
        var difference = new double[left.Length];
        TensorPrimitives.Subtract<double>(left, right, difference);
        return difference;
    }

    private static bool HasLevelled(List<double> heights, double leastGain) =>
        heights.Count > StepsRemembered && heights[^1] - heights[^(StepsRemembered + 1)] < leastGain;

    /// <summary>Halves the step until it climbs as its slope promises (Armijo's rule); null if none does.</summary>
    private Point? Step(Point from)
    {
        var direction = Direction(from.Slope);
        var promise = Lanes.Dot(direction, from.Slope);

        // Coordinates are scaled so that 1 is a large change; a longer move may land on a plateau that nothing leads back from.
        var size = Math.Min(1, 1 / Math.Abs(TensorPrimitives.MaxMagnitude<double>(direction)));
        for (var halvings = 0; halvings < MostHalvings && promise > 0; halvings++, size /= 2)
        {
            double[] position = [.. from.Position];
            Lanes.AddScaled(direction, size, position);
            var next = At(position);
            if (next.Height > from.Height + 1e-4 * size * promise)
            {
                return next;
            }
        }

        return null;
    }

    /// <summary>The slope times the inverse curvature that the remembered steps imply, by the two-loop recursion.</summary>
    private double[] Direction(double[] slope)
    {
        double[] direction = [.. slope];
        var shares = new double[_steps.Count];
        for (var i = _steps.Count - 1; i >= 0; i--)
        {
            shares[i] = Lanes.Dot(_steps[i].Move, direction) / _steps[i].Product;
            Lanes.AddScaled(_steps[i].SlopeLost, -shares[i], direction);
        }

        if (_steps is [.., var last])
        {
            TensorPrimitives.Multiply(direction, last.Product / Lanes.Dot(last.SlopeLost, last.SlopeLost), direction);
        }

        foreach (var (i, (move, slopeLost, product)) in _steps.Index())
        {
            Lanes.AddScaled(move, shares[i] - Lanes.Dot(slopeLost, direction) / product, direction);
        }

        return direction;
    }

    private void Remember(double[] move, double[] slopeLost)
    {
        var product = Lanes.Dot(move, slopeLost);
        if (product > 0)
        {
            _steps.Add((move, slopeLost, product));
            _steps.RemoveRange(0, Math.Max(0, _steps.Count - StepsRemembered));
        }
    }

    private Point At(double[] position)
    {
        Gradients++;
        var slope = new double[position.Length];
        var height = density.Evaluate(position, slope);
        var isPossible = double.IsFinite(height + TensorPrimitives.Sum<double>(slope));
        foreach (var coordinate in held)
        {
            slope[coordinate] = 0;
        }

        return new Point(position, isPossible ? height : double.NegativeInfinity, slope);
    }

    private sealed record Point(double[] Position, double Height, double[] Slope);
}
