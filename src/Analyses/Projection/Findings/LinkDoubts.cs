using Quadrat.Analyses.Projection.LifeCycles;
using Quadrat.Analyses.Projection.Rates;
using Quadrat.Core.Problems;
using Quadrat.Statistics.Expressions;

namespace Quadrat.Analyses.Projection.Findings;

/// <summary>
/// Finds <c>plogis(s)</c> or <c>exp(seeds)</c> of a fit whose mean is on the natural scale already. It is a habit from R, where
/// <c>predict</c> gives the scale of the link.
/// </summary>
internal sealed class LinkDoubts(ProjectionModel model)
{
    private readonly LifeCycle _lifeCycle = model.LifeCycle;

    public IEnumerable<ScaleDoubt> All()
    {
        var rates = _lifeCycle.EveryRate.OfType<ExpressionRate>().Select(rate => (rate.Value, rate.Place));
        var amounts = _lifeCycle.Transitions.Select(transition => (Value: transition.Amount, transition.Place));
        var doubts =
            from written in rates.Concat(amounts)
            from step in Expression.Subexpressions([written.Value]).OfType<Operation>()
            where step.Operator is Operator.Exp or Operator.InverseLogit
            from name in AddedNames(step.Arguments[0])
            where IsUndoneAlready(name, step.Operator)
            select new ScaleDoubt(Severity.Warning, written.Place, Advice(name, step.Operator));
        return doubts;
    }

    /// <summary>The names that a sum adds as they are. One that has a coefficient is a predictor, and no mistake.</summary>
    private static IEnumerable<string> AddedNames(Expression sum) =>
        sum switch
        {
            Variable variable => [variable.Name],
            Operation { Operator: Operator.Add } step => step.Arguments.SelectMany(AddedNames),
            Operation { Operator: Operator.Subtract } step => AddedNames(step.Arguments[0]),
            _ => [],
        };

    private static string Advice(string name, Operator inverse) =>
        $"\"{name}\" is its fit's mean on the natural scale already, but this takes it back once more. Use it as it is, "
        + $"or write {(inverse == Operator.Exp ? "log" : "qlogis")}({name}) for its value on the scale of the link.";

    private bool IsUndoneAlready(string name, Operator inverse)
    {
        if (_lifeCycle.Rates.GetValueOrDefault(name) is not FitRate rate)
        {
            return false;
        }

        var fit = model.Fits[rate.Stage].Model;
        var isTakenBack = model.Scale.Chosen.GetValueOrDefault(rate) is not null;
        return inverse == Operator.Exp
            ? isTakenBack || fit.Family.Link.Name == "log" || fit.Family.Name == "lognormal"
            : fit.Family.Link.Name == "logit";
    }
}
