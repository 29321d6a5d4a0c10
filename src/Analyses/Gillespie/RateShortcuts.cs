using Quadrat.Statistics.Expressions;

namespace Quadrat.Analyses.Gillespie;

/// <summary>What the form of a rate proves about it, which spares each step some tests and divisions.</summary>
internal sealed class RateShortcuts(EventSystem system)
{
    // More than the largest start, change and limit on events could come to.
    private const double LargestCount = 1e25;
    private const double LargestRate = 1e300;

    /// <summary>Writes 1 − N / K with a multiplication, where that still comes to exactly 0 at N = K.</summary>
    public static Expression WithoutLogisticDivision(Expression rate) =>
        rate switch
        {
            Operation
            {
                Operator: Operator.Subtract,
                Arguments: [Constant(1), Operation { Operator: Operator.Divide, Arguments: [var crowd, Constant(var capacity)] }],
            } when capacity * (1 / capacity) == 1 => 1 - crowd * (1 / capacity),
            Operation { Operator: Operator.Multiply or Operator.Add } node => Expression.Apply(
                node.Operator,
                [.. node.Arguments.Select(WithoutLogisticDivision)]
            ),
            _ => rate,
        };

    /// <summary>True of a rate that is built from counts and positive numbers alone, as most are.</summary>
    public bool CannotBeNegative(Expression rate) =>
        rate switch
        {
            Constant constant => double.IsPositive(constant.Value),
            Variable variable => system.States.Contains(variable.Name),
            Operation { Operator: Operator.Add or Operator.Multiply or Operator.Divide } node => node.Arguments.All(
                CannotBeNegative
            ),
            _ => false,
        };

    /// <summary>True of a polynomial in the counts that cannot overflow.</summary>
    public bool IsAlwaysFinite(Expression rate) => GreatestSize(rate) < LargestRate;

    /// <summary>False of a count that falls only by one, and only at rates that are multiples of it.</summary>
    public bool MayFallBelowZero(string state, int index) =>
        system.Events.Any(randomEvent =>
            randomEvent.Change[index] < -1 || (randomEvent.Change[index] < 0 && !VanishesWith(state, randomEvent.Rate))
        );

    private static bool VanishesWith(string state, Expression rate) =>
        rate.Substitute(new Dictionary<string, double> { [state] = 0 }) is Constant(0);

    /// <summary>A bound on the absolute value; infinite for anything but a polynomial in the counts.</summary>
    private double GreatestSize(Expression rate) =>
        rate switch
        {
            Constant constant => Math.Abs(constant.Value),
            Variable variable when system.States.Contains(variable.Name) => LargestCount,
            Operation { Operator: Operator.Add or Operator.Subtract } node => node.Arguments.Sum(GreatestSize),
            Operation { Operator: Operator.Multiply, Arguments: [var a, var b] } => GreatestSize(a) * GreatestSize(b),
            _ => double.PositiveInfinity,
        };
}
