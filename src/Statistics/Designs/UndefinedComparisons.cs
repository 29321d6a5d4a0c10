using Quadrat.Core.Tables;
using Quadrat.Statistics.Expressions;
using Quadrat.Statistics.Formulas;

namespace Quadrat.Statistics.Designs;

/// <summary>
/// Finds the rows at which arithmetic rests on a comparison with an undefined number, as <c>dead / total > 0.5</c> does where
/// both are 0. Such a comparison comes out as false, and so would hide the gap. The rules are those of R for NA.
/// </summary>
internal static class UndefinedComparisons
{
    /// <summary>The values, with NaN at those rows.</summary>
    public static double[] StrictlyOver(this Expression expression, Table rows)
    {
        var values = expression.Over(rows);
        var isUndefined = IsUndefined(expression, rows);
        return [.. values.Select((value, row) => isUndefined[row] ? double.NaN : value)];
    }

    private static bool[] IsUndefined(Expression part, Table rows)
    {
        if (part is not Operation operation || QuotedText.TestIn(part) is not null || !HasTest(part))
        {
            return new bool[rows.RowCount];
        }

        var all = Enumerable.Range(0, rows.RowCount);
        if (operation.Operator == Operator.IfElse)
        {
            // The value that is not chosen may be undefined.
            var test = operation.Arguments[0].StrictlyOver(rows);
            var ifTrue = IsUndefined(operation.Arguments[1], rows);
            var ifFalse = IsUndefined(operation.Arguments[2], rows);
            return [.. all.Select(row => double.IsNaN(test[row]) || (test[row] != 0 ? ifTrue[row] : ifFalse[row]))];
        }

        if (!operation.IsCondition)
        {
            var inArguments = operation.Arguments.Select(argument => IsUndefined(argument, rows)).ToList();
            return [.. all.Select(row => inArguments.Exists(isUndefined => isUndefined[row]))];
        }

        // One false side settles an "and", and one true side an "or". Nothing settles a comparison.
        var settling = operation.Operator switch
        {
            Operator.Min => 0,
            Operator.Max => 1,
            _ => double.NaN,
        };
        var left = operation.Arguments[0].StrictlyOver(rows);
        var right = operation.Arguments[1].StrictlyOver(rows);
        return [.. left.Zip(right, (a, b) => (double.IsNaN(a) || double.IsNaN(b)) && a != settling && b != settling)];
    }

    private static bool HasTest(Expression part) =>
        Expression.Subexpressions([part]).OfType<Operation>().Any(node => node.IsCondition || node.Operator == Operator.IfElse);
}
