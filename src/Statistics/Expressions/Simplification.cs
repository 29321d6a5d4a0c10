namespace Quadrat.Statistics.Expressions;

/// <summary>Folds constants and drops identities. It never reorders arithmetic, and takes 0 * x as 0 for every x.</summary>
internal static class Simplification
{
    public static Expression Of(Operator operation, Expression[] arguments) =>
        (operation, arguments) switch
        {
            _ when arguments.All(argument => argument is Constant) => new Operation(operation, arguments).Compute(argument =>
                ((Constant)argument).Value
            ),
            (Operator.Negate, [Operation { Operator: Operator.Negate } inner]) => inner.Arguments[0],
            (Operator.Add or Operator.Subtract, [var a, Constant(0)]) => a,
            (Operator.Add, [Constant(0), var b]) => b,
            (Operator.Add, [var a, Operation { Operator: Operator.Negate } b]) => a - b.Arguments[0],
            (Operator.Subtract, [Constant(0), var b]) => -b,
            (Operator.Subtract, [var a, Operation { Operator: Operator.Negate } b]) => a + b.Arguments[0],
            (Operator.Multiply, [_, Constant(0)]) => 0,
            (Operator.Multiply or Operator.Divide or Operator.TimesLog, [Constant(0), _]) => 0,
            (Operator.Multiply or Operator.Divide or Operator.Power, [var a, Constant(1)]) => a,
            (Operator.Multiply, [Constant(1), var b]) => b,
            (Operator.Multiply or Operator.Divide, [var a, Constant(-1)]) => -a,
            (Operator.Multiply, [Constant(-1), var b]) => -b,
            (Operator.Power, [_, Constant(0)] or [Constant(1), _]) => 1,
            (Operator.Power, [var a, Constant(-1)]) => 1 / a,
            (Operator.NotEqual, [Operation { IsCondition: true } condition, Constant(0)]) => condition,
            (Operator.IfElse, [Constant condition, var then, var otherwise]) => condition.Value != 0 ? then : otherwise,
            (Operator.IfElse, [_, var then, var otherwise]) when then == otherwise => then,
            _ => new Operation(operation, arguments),
        };
}
