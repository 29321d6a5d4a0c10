using static Quadrat.Statistics.Expressions.Expression;

namespace Quadrat.Statistics.Expressions;

/// <summary>Solves an equation for a name that appears in it once, by undoing each operation in turn.</summary>
public static class Inversion
{
    /// <summary>
    /// The value of the name at which the expression equals the target. An even power gives its positive root.
    /// Null if the name does not appear exactly once, or lies under an operation that has no inverse.
    /// </summary>
    public static Expression? Solve(Expression expression, string name, Expression target)
    {
        if (expression is not Operation node)
        {
            return expression == new Variable(name) ? target : null;
        }

        var holders = node.Arguments.Index().Where(argument => argument.Item.Names().Contains(name)).ToList();
        if (holders is not [var (position, inner)])
        {
            return null;
        }

        var innerTarget =
            position == 0
                ? FirstArgument(node.Operator, node.Argument(1), target)
                : SecondArgument(node.Operator, node.Argument(0), target);
        return innerTarget is null ? null : Solve(inner, name, innerTarget);
    }

    private static Expression? FirstArgument(Operator operation, Expression second, Expression result) =>
        operation switch
        {
            Operator.Negate => -result,
            Operator.Exp => Apply(Operator.Log, result),
            Operator.ExpM1 => Apply(Operator.Log1P, result),
            Operator.Log => Apply(Operator.Exp, result),
            Operator.Log1P => Apply(Operator.ExpM1, result),
            Operator.Sqrt => result * result,
            Operator.Add => result - second,
            Operator.Subtract => result + second,
            Operator.Multiply => result / second,
            Operator.Divide => result * second,
            Operator.Power => Apply(Operator.Power, result, 1 / second),
            _ => null,
        };

    private static Expression? SecondArgument(Operator operation, Expression first, Expression result) =>
        operation switch
        {
            Operator.Add => result - first,
            Operator.Subtract => first - result,
            Operator.Multiply => result / first,
            Operator.Divide => first / result,
            Operator.Power => Apply(Operator.Log, result) / Apply(Operator.Log, first),
            _ => null,
        };
}
