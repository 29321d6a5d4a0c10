using System.Numerics.Tensors;

namespace Quadrat.Statistics.Models.Additive;

/// <summary>Linear conditions row · z = target, kept orthonormal by Gram–Schmidt.</summary>
internal sealed class LinearConditions
{
    private readonly List<(double[] Direction, double Target)> _conditions = [];

    /// <summary>
    /// False, and nothing is added, if the row's share outside the span of the earlier ones is within the tolerance.
    /// </summary>
    public bool TryAdd(ReadOnlySpan<double> row, double target, double tolerance)
    {
        var rest = row.ToArray();
        foreach (var (direction, known) in _conditions)
        {
            var share = TensorPrimitives.Dot<double>(rest, direction);
            TensorPrimitives.MultiplyAdd<double>(direction, -share, rest, rest);
            target -= share * known;
        }

        var length = TensorPrimitives.Norm<double>(rest);
        if (!(length > tolerance * TensorPrimitives.Norm(row)))
        {
            return false;
        }

        TensorPrimitives.Divide(rest, length, rest);
        _conditions.Add((rest, target / length));
        return true;
    }

    /// <summary>Moves a point to the nearest that meets them all, which conditions a standard normal draw on them.</summary>
    public void Impose(Span<double> point)
    {
        foreach (var (direction, target) in _conditions)
        {
            TensorPrimitives.MultiplyAdd<double>(
                direction,
                target - TensorPrimitives.Dot<double>(point, direction),
                point,
                point
            );
        }
    }
}
