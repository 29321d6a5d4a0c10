using Quadrat.Statistics.Expressions;
using Quadrat.Statistics.Posterior;

namespace Quadrat.Analyses;

/// <summary>Tells how a fit's formula transforms its response, for the analyses that need the natural scale.</summary>
internal static class TransformedResponses
{
    private static readonly Operator[] Curved = [Operator.Log, Operator.Log1P, Operator.Sqrt, Operator.Power];

    /// <summary>Whether it is like log(seeds) or sqrt(seeds), whose mean cannot simply be transformed back.</summary>
    public static bool HasCurvedResponse(this FittedModel model) => Steps(model).Any(step => Curved.Contains(step.Operator));

    /// <summary>Whether it is the natural logarithm of a column or of a ratio, with nothing added.</summary>
    public static bool HasLoggedResponse(this FittedModel model) =>
        model.Design.Formula.Response.Value is Operation { Operator: Operator.Log }
        && Steps(model).Count(step => step.Operator is not (Operator.Multiply or Operator.Divide)) == 1;

    private static IEnumerable<Operation> Steps(FittedModel model) =>
        Expression.Subexpressions([model.Design.Formula.Response.Value]).OfType<Operation>();
}
