using static Quadrat.Statistics.Expressions.Expression;

namespace Quadrat.Statistics.Expressions;

/// <summary>Symbolic derivatives, written in terms of the node itself where possible so that programs share its value.</summary>
internal static class Differentiation
{
    public static Expression Of(Expression expression, string name)
    {
        var derivatives = new Dictionary<Expression, Expression>();
        foreach (var part in Subexpressions([expression]))
        {
            derivatives[part] = part switch
            {
                Variable variable when variable.Name == name => 1,
                Operation node when node.Arguments.Any(argument => derivatives[argument] is not Constant(0)) => ByChainRule(
                    node,
                    [.. Enumerable.Range(0, 3).Select(position => derivatives[node.Argument(position)])]
                ),
                _ => 0,
            };
        }

        return derivatives[expression];
    }

    private static Expression ByChainRule(Operation node, Expression[] slopes)
    {
        var a = node.Argument(0);
        var b = node.Argument(1);
        var da = slopes[0];
        var db = slopes[1];
        return node.Operator switch
        {
            Operator.Negate => -da,
            Operator.Exp => node * da,
            Operator.ExpM1 => Apply(Operator.Exp, a) * da,
            Operator.Log => da / a,
            Operator.Log1P => da / (1 + a),
            Operator.Sqrt => da / (2 * node),
            Operator.Abs => Apply(Operator.Sign, a) * da,
            Operator.Sin => Apply(Operator.Cos, a) * da,
            Operator.Cos => -(Apply(Operator.Sin, a) * da),
            Operator.Tanh => (1 - node * node) * da,
            Operator.InverseLogit => node * (1 - node) * da,
            Operator.LogNormalCdf => Apply(Operator.Exp, -0.5 * a * a - node) / Math.Sqrt(Math.Tau) * da,
            Operator.Add => da + db,
            Operator.Subtract => da - db,
            Operator.Multiply => da * b + a * db,
            Operator.Divide when da is Constant(0) => -(node / b) * db,
            Operator.Divide => (da - node * db) / b,
            Operator.Power => b * Apply(Operator.Power, a, b - 1) * da + Apply(Operator.TimesLog, node, a) * db,
            Operator.Modulo => da - Apply(Operator.Floor, a / b) * db,
            Operator.Min => IfElse(AtMost(a, b), da, db),
            Operator.Max => IfElse(AtMost(a, b), db, da),
            Operator.TimesLog => Apply(Operator.TimesLog, da, b) + a / b * db,
            Operator.IfElse => IfElse(a, db, slopes[2]),
            _ => 0,
        };
    }
}
