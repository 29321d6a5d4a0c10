using Quadrat.Statistics.Expressions;
using Quadrat.Statistics.Families;

namespace Quadrat.Statistics.Formulas;

/// <summary>Finds the predictors that only add to a mean waiting time, each multiplied by nothing but data.</summary>
internal static class AdditiveTerms
{
    /// <summary>
    /// The mean itself, where the family's standard error follows from a cell's average and the link is the identity.
    /// </summary>
    public static Expression? AdditiveMean(this ModelFormula formula)
    {
        var isPlainExponential = formula.Family is ExponentialFamily && formula.Additions == ResponseAdditions.None;

        // The family reads the logarithm of its mean, so the identity link shows as a logarithm around the formula.
        return isPlainExponential && formula.Location is Operation { Operator: Operator.Log } log ? log.Arguments[0] : null;
    }

    public static bool IsAdditive(this ModelFormula formula, string predictor)
    {
        return formula.AdditiveMean() is { } mean && Adds(mean);

        // The shape is judged and not the derivative, which is constant for a step function too.
        bool Adds(Expression part)
        {
            if (part is not Operation operation || !part.Names().Contains(predictor))
            {
                return true;
            }

            var left = operation.Argument(0);
            var right = operation.Argument(1);
            return operation.Operator switch
            {
                Operator.Add or Operator.Subtract or Operator.Negate => operation.Arguments.All(Adds),
                Operator.Multiply => (IsData(left) && Adds(right)) || (IsData(right) && Adds(left)),
                Operator.Divide => IsData(right) && Adds(left),
                _ => false,
            };
        }

        bool IsData(Expression part) => !part.Names().Any(formula.Predictors.ContainsKey);
    }
}
