using Quadrat.Statistics.Expressions;
using Quadrat.Statistics.Families;

namespace Quadrat.Statistics.Formulas;

/// <summary>Finds the predictors that only add to a mean waiting time, each multiplied by nothing but data.</summary>
internal static class AdditiveTerms
{
    /// <summary>
    /// The mean itself, where the family's standard error follows from a cell's average and the link is the identity.
    /// </summary>
    public static Expression? AdditiveMean(this ModelFormula formula) =>
        formula is { Family: ExponentialFamily, Location: Operation { Operator: Operator.Log, Arguments: [var mean] } }
        && formula.Additions == ResponseAdditions.None
            ? mean
            : null;

    public static bool IsAdditive(this ModelFormula formula, string predictor)
    {
        return formula.AdditiveMean() is { } mean && Adds(mean);

        // The shape is judged and not the derivative, which is constant for a step function too.
        bool Adds(Expression part) =>
            !part.Names().Contains(predictor)
            || part switch
            {
                Variable => true,
                Operation { Operator: Operator.Add or Operator.Subtract or Operator.Negate } sum => sum.Arguments.All(Adds),
                Operation { Operator: Operator.Multiply, Arguments: [var a, var b] } => (IsData(a) && Adds(b))
                    || (IsData(b) && Adds(a)),
                Operation { Operator: Operator.Divide, Arguments: [var a, var b] } => IsData(b) && Adds(a),
                _ => false,
            };

        bool IsData(Expression part) => !part.Names().Any(formula.Predictors.ContainsKey);
    }
}
