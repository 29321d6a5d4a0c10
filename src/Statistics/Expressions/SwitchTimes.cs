using static Quadrat.Statistics.Expressions.Expression;

namespace Quadrat.Statistics.Expressions;

/// <summary>
/// Finds the times at which some expressions jump or bend, as <c>t %% 1 &lt; 0.5</c> and <c>max(0, sin(t))</c> do. Interval
/// arithmetic rules out the stretches that hold no switch, so a brief pulse is found as surely as a long one.
/// Each thread needs its own.
/// </summary>
public sealed class SwitchTimes
{
    // Of the whole span. A pulse shorter than this may be missed.
    private const double BriefestShare = 1e-9;

    // Enough for about 100,000 switches.
    private const int MostStretches = 6_000_000;

    private readonly List<Indicator> _indicators;
    private readonly double[] _inputs;
    private readonly double[] _outputs = new double[2];
    private int _stretches;

    /// <param name="parameters">Names that hold still in time. A switch that rests on any other name is passed over.</param>
    public SwitchTimes(IEnumerable<Expression> expressions, string time, IReadOnlyList<string> parameters)
    {
        var indicators = Subexpressions(expressions)
            .OfType<Operation>()
            .SelectMany(IndicatorsOf)
            .Distinct()
            .Where(indicator => indicator.Names().Except(parameters).SequenceEqual([time]))
            .ToList();

        // No name of the user's can hold a backtick.
        var end = new Variable("`end");
        string[] inputs = [time, end.Name, .. parameters];
        _indicators = indicators.ConvertAll(indicator =>
        {
            var bounds = Enclosure.Of(indicator, time, new Enclosure(new Variable(time), end));
            return new Indicator(new ScalarProgram([indicator], inputs), new ScalarProgram([bounds.Lower, bounds.Upper], inputs));
        });
        _inputs = new double[inputs.Length];
        MoveWithParameters = indicators.Exists(indicator => indicator.Names().Count > 1);
    }

    public bool MoveWithParameters { get; }

    /// <summary>The first moment after each switch, in rising order. Null once there have been too many to find.</summary>
    public double[]? Between(double from, double to, params IReadOnlyList<double> parameters)
    {
        if (_stretches > MostStretches)
        {
            return null;
        }

        _stretches = 0;
        parameters.ToArray().CopyTo(_inputs, 2);
        var found = new SortedSet<double>();
        foreach (var indicator in _indicators)
        {
            Search(indicator, from, to, BriefestShare * (to - from), found);
        }

        return _stretches > MostStretches ? null : [.. found];
    }

    /// <summary>Expressions that hold still except where the operation switches.</summary>
    private static Expression[] IndicatorsOf(Operation node) =>
        node.Operator switch
        {
            Operator.Less or Operator.LessOrEqual or Operator.Floor or Operator.Sign => [node],
            Operator.Equal or Operator.NotEqual =>
            [
                Below(node.Arguments[0], node.Arguments[1]),
                AtMost(node.Arguments[0], node.Arguments[1]),
            ],
            Operator.Modulo => [Apply(Operator.Floor, node.Arguments[0] / node.Arguments[1])],
            Operator.Min or Operator.Max when !node.IsCondition => [Below(node.Arguments[0], node.Arguments[1])],
            Operator.Abs => [Below(node.Arguments[0], 0)],
            _ => [],
        };

    private void Search(Indicator indicator, double from, double to, double briefest, SortedSet<double> found)
    {
        _stretches++;
        if (_stretches > MostStretches || HoldsStill(indicator, from, to))
        {
            return;
        }

        var middle = from + (to - from) / 2;
        if (to - from > briefest && middle > from && middle < to)
        {
            Search(indicator, from, middle, briefest, found);
            Search(indicator, middle, to, briefest, found);
        }
        else if (!ValueAt(indicator, from).Equals(ValueAt(indicator, to)))
        {
            found.Add(FirstChange(indicator, from, to));
        }
    }

    /// <summary>Bisects down to neighbouring numbers.</summary>
    private double FirstChange(Indicator indicator, double before, double after)
    {
        var earlier = ValueAt(indicator, before);
        for (var middle = (before + after) / 2; middle > before && middle < after; middle = (before + after) / 2)
        {
            if (ValueAt(indicator, middle).Equals(earlier))
            {
                before = middle;
            }
            else
            {
                after = middle;
            }
        }

        return after;
    }

    private bool HoldsStill(Indicator indicator, double from, double to)
    {
        _inputs[0] = from;
        _inputs[1] = to;
        indicator.Bounds.Run(_inputs, _outputs);
        return _outputs[0] == _outputs[1];
    }

    private double ValueAt(Indicator indicator, double time)
    {
        _inputs[0] = time;
        indicator.Value.Run(_inputs, _outputs);
        return _outputs[0];
    }

    /// <summary>An expression that changes only at a switch, with its least and greatest value over a stretch of time.</summary>
    private sealed record Indicator(ScalarProgram Value, ScalarProgram Bounds);
}
