using Quadrat.Analyses.Summaries;
using Quadrat.Core.Problems;
using Quadrat.Core.Stages;
using Quadrat.Core.Tables;

namespace Quadrat.Analyses.OneStepAhead;

/// <summary>The tables, results and findings of a <c>one_step_fits</c> stage.</summary>
internal sealed class OneStepSummary(string stageName, IReadOnlyList<string> by)
{
    private readonly StageOutput _output = new();
    private readonly TableBuilder _models = new([
        "cultures",
        .. by,
        "model",
        "n",
        "parameters",
        "log_likelihood",
        "aic",
        "delta_aic",
        "weight",
        "converged",
        "unidentified",
    ]);

    private readonly TableBuilder _estimates = new([
        "cultures",
        .. by,
        "model",
        "parameter",
        "estimate",
        "lower",
        "upper",
        "identified",
        "delta_aic",
    ]);

    private readonly TableBuilder _predictions = new(["cultures", .. by, "model", "time", "observed", "predicted"]);

    public void Add(Group group, Cultures cultures, List<CultureFit> fits)
    {
        var best = fits.MinBy(fit => fit.Fit.Aic)!;
        var totalWeight = fits.Sum(fit => Math.Exp((best.Fit.Aic - fit.Fit.Aic) / 2));
        foreach (var fit in fits)
        {
            object?[] leading = [group.By.Count == 0 ? "all" : string.Join(", ", group.Values), .. group.Values, fit.Model.Name];
            var (aic, delta) = (fit.Fit.Aic, fit.Fit.Aic - best.Fit.Aic);
            _models.Add([
                .. leading,
                cultures.Steps.Length,
                fit.Fit.ParameterCount,
                fit.Fit.LogLikelihood,
                aic,
                delta,
                Math.Exp(-delta / 2) / totalWeight,
                fit.Converged,
                fit.Unidentified.Count > 0 ? string.Join(", ", fit.Unidentified) : null,
            ]);
            _output.Result($"{group.Key($"aic.{stageName}")}.{fit.Model.Name}", aic);
            AddEstimates(leading, fit, delta);
            AddPredictions(leading, cultures, fit);
        }

        if (best.Unidentified.Count > 0)
        {
            var problem = best.Converged ? $"does not identify {string.Join(", ", best.Unidentified)}" : "did not converge";
            _output.Report(
                new Finding(
                    Severity.Warning,
                    "parameters not identified",
                    $"For {group.Label}, the best fit, {best.Model.Name}, {problem}. Do not interpret those estimates."
                )
            );
        }
    }

    public StageOutput Build() =>
        _output
            .Add(StageOutput.Main, _models.Build())
            .Add("estimates", _estimates.Build())
            .Add("predictions", _predictions.Build());

    private void AddEstimates(object?[] leading, CultureFit fit, double delta)
    {
        foreach (var (i, (lower, upper)) in fit.Intervals.Index())
        {
            _estimates.Add([.. leading, fit.Model.Free[i].Name, fit.Fit.Estimates[i], lower, upper, fit.IsIdentified(i), delta]);
        }
    }

    private void AddPredictions(object?[] leading, Cultures cultures, CultureFit fit)
    {
        foreach (var census in cultures.Steps.Zip(fit.Predictions).GroupBy(step => step.First.Census))
        {
            var observed = census.Average(step => cultures.Values[step.First.Culture][census.Key]);
            _predictions.Add([.. leading, cultures.Times[census.Key], observed, census.Average(step => step.Second)]);
        }
    }
}
