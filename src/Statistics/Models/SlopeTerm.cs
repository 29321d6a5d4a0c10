using System.Runtime.CompilerServices;
using Quadrat.Statistics.Vectors;

namespace Quadrat.Statistics.Models;

/// <summary>
/// A coefficient, or a group's column of effects: in each lane, it adds the indicator times one of the model's values.
/// </summary>
internal sealed class SlopeTerm
{
    /// <summary>Vector instructions bring the work of a coefficient down to this share of a look-up for each lane.</summary>
    private const double VectorWork = 0.25;

    private readonly double[] _indicator;
    private readonly int[]? _valueOfLane;
    private readonly int _value;

    public SlopeTerm(double[] indicator, int[] valueOfLane)
    {
        _indicator = indicator;
        _valueOfLane = valueOfLane;
        Work = 1 - (double)indicator.AsSpan().Count(0.0) / indicator.Length;
    }

    public SlopeTerm(double[] indicator, int value)
    {
        _indicator = indicator;
        _value = value;
        Work = Math.Min(VectorWork, 1 - (double)indicator.AsSpan().Count(0.0) / indicator.Length);
    }

    /// <summary>Look-ups for each lane or cell in which the term is summed.</summary>
    public double Work { get; }

    /// <summary>The index of the value that a lane takes, or −1 if it takes none. An indicator is 0 or 1.</summary>
    [MethodImpl(Lanes.Inline)]
    public int ValueAt(int lane) => _indicator[lane] == 0 ? -1 : _valueOfLane?[lane] ?? _value;
}
