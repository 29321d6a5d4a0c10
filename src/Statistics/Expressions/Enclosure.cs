using static Quadrat.Statistics.Expressions.Expression;

namespace Quadrat.Statistics.Expressions;

/// <summary>
/// Symbolic interval arithmetic (Moore 1966): expressions between which another is sure to lie, wherever it is defined,
/// while one of its names runs over a range. They may be infinite or NaN across a pole.
/// </summary>
public sealed record Enclosure(Expression Lower, Expression Upper)
{
    private bool IsPoint => Lower == Upper;

    private Expression SpansZero => Min(AtMost(Lower, 0), AtMost(0, Upper));

    public static Enclosure Of(Expression expression, string name, Enclosure range)
    {
        var bounds = new Dictionary<Expression, Enclosure>();
        foreach (var part in Subexpressions([expression]))
        {
            bounds[part] = part switch
            {
                Variable variable when variable.Name == name => range,
                Operation node when !node.Arguments.All(argument => bounds[argument].IsPoint) => Of(
                    node.Operator,
                    bounds[node.Argument(0)],
                    bounds[node.Argument(1)],
                    bounds[node.Argument(2)]
                ),
                Operation node => Point(Apply(node.Operator, [.. node.Arguments.Select(argument => bounds[argument].Lower)])),
                _ => Point(part),
            };
        }

        return bounds[expression];
    }

    private static Enclosure Of(Operator operation, Enclosure a, Enclosure b, Enclosure? c = null) =>
        operation switch
        {
            Operator.Negate => new(-a.Upper, -a.Lower),
            Operator.Log or Operator.Sqrt => new(Apply(operation, Max(a.Lower, 0)), Apply(operation, a.Upper)),
            Operator.Abs => new(Max(Max(a.Lower, -a.Upper), 0), Max(-a.Lower, a.Upper)),
            Operator.Sin => Wave(operation, a, Math.PI / 2),
            Operator.Cos => Wave(operation, a, 0),
            Operator.Add or Operator.Min or Operator.Max => new(
                Apply(operation, a.Lower, b.Lower),
                Apply(operation, a.Upper, b.Upper)
            ),
            Operator.Subtract => new(a.Lower - b.Upper, a.Upper - b.Lower),
            Operator.Multiply => Corners(operation, a, b),
            Operator.Divide => Corners(operation, a, b).UnboundedIf(b.SpansZero),
            Operator.Power when b.IsPoint => FixedPower(a, b.Lower),
            Operator.Power => Corners(operation, a, b).UnboundedIf(Below(a.Lower, 0)),
            Operator.Modulo => Remainder(a, b),

            // Written so that a NaN bound leaves the answer open.
            Operator.Less => new(Below(a.Upper, b.Lower), 1 - AtMost(b.Upper, a.Lower)),
            Operator.LessOrEqual => new(AtMost(a.Upper, b.Lower), 1 - Below(b.Upper, a.Lower)),
            Operator.Equal => Of(Operator.Min, Of(Operator.LessOrEqual, a, b), Of(Operator.LessOrEqual, b, a)),
            Operator.NotEqual => Of(Operator.Max, Of(Operator.Less, a, b), Of(Operator.Less, b, a)),
            Operator.TimesLog => Of(Operator.Multiply, a, Of(Operator.Log, b, b)),
            Operator.IfElse => Choice(Of(Operator.NotEqual, a, Point(0)), b, c!),

            // The other functions never fall as their argument rises.
            _ => new(Apply(operation, a.Lower), Apply(operation, a.Upper)),
        };

    private static Enclosure Point(Expression value) => new(value, value);

    /// <summary>a − b floor(a / b).</summary>
    private static Enclosure Remainder(Enclosure a, Enclosure b)
    {
        var quotient = Of(Operator.Divide, a, b);
        var whole = Of(Operator.Floor, quotient, b);
        return Of(Operator.Subtract, a, Of(Operator.Multiply, b, whole));
    }

    /// <summary>For an operation whose extremes lie where both arguments are at an end.</summary>
    private static Enclosure Corners(Operator operation, Enclosure a, Enclosure b) =>
        Hull(
            from x in new[] { a.Lower, a.Upper }.Distinct()
            from y in new[] { b.Lower, b.Upper }.Distinct()
            select Apply(operation, x, y)
        );

    /// <summary>The extremes lie at the ends or at zero. Only a whole power is defined below zero.</summary>
    private static Enclosure FixedPower(Enclosure a, Expression exponent)
    {
        var isWhole = Apply(Operator.Equal, exponent, Apply(Operator.Floor, exponent));
        var lower = IfElse(isWhole, a.Lower, Max(a.Lower, 0));
        var nearestZero = Min(Max(lower, 0), a.Upper);
        return Hull(new[] { lower, nearestZero, a.Upper }.Select(x => Apply(Operator.Power, x, exponent)))
            .UnboundedIf(IfElse(Below(exponent, 0), a.SpansZero, 0));
    }

    /// <summary>A sine or cosine lies between its values at the ends, unless a crest or a trough falls between them.</summary>
    private static Enclosure Wave(Operator operation, Enclosure a, double crest)
    {
        var ends = Hull([Apply(operation, a.Lower), Apply(operation, a.Upper)]);
        return new(IfElse(Passes(crest + Math.PI), -1, ends.Lower), IfElse(Passes(crest), 1, ends.Upper));

        Expression Passes(double phase) => Below(Cycle(a.Lower - phase), Cycle(a.Upper - phase));

        static Expression Cycle(Expression angle) => Apply(Operator.Floor, angle / Math.Tau);
    }

    private static Enclosure Choice(Enclosure truth, Enclosure then, Enclosure otherwise)
    {
        return new(Pick(Operator.Min, then.Lower, otherwise.Lower), Pick(Operator.Max, then.Upper, otherwise.Upper));

        Expression Pick(Operator either, Expression a, Expression b) =>
            IfElse(truth.Lower, a, IfElse(truth.Upper, Apply(either, a, b), b));
    }

    private static Enclosure Hull(IEnumerable<Expression> values) => new(values.Aggregate(Min), values.Aggregate(Max));

    private Enclosure UnboundedIf(Expression condition) =>
        new(IfElse(condition, double.NegativeInfinity, Lower), IfElse(condition, double.PositiveInfinity, Upper));
}
