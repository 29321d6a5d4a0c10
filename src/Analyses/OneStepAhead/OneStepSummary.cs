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

    private readonly TableBuilder _predictions = new(["cultures", .. by, "model", "time", "observed", "predicted", "state"]);
    private readonly TableBuilder _errors = new(["cultures", .. by, "model", "state", "n", "sd"]);

    public void Add(Group group, Cultures cultures, List<CultureFit> fits)
    {
        var best = fits.MinBy(fit => fit.Aic)!;
        var totalWeight = fits.Sum(fit => Math.Exp((best.Aic - fit.Aic) / 2));
        foreach (var fit in fits)
        {
            object?[] leading = [group.By.Count == 0 ? "all" : string.Join(", ", group.Values), .. group.Values, fit.Model.Name];
            var delta = fit.Aic - best.Aic;
            _models.Add([
                .. leading,
                cultures.Steps.Length,
                fit.ParameterCount,
                fit.Fit.LogLikelihood,
                fit.Aic,
                delta,
                Math.Exp(-delta / 2) / totalWeight,
                fit.Converged,
                fit.Unidentified.Count > 0 ? string.Join(", ", fit.Unidentified) : null,
            ]);
            _output.Result($"{group.Key($"aic.{stageName}")}.{fit.Model.Name}", fit.Aic);
            AddEstimates(leading, fit, delta);
            AddPredictions(leading, cultures, fit);
            AddErrors(leading, cultures, fit);
        }

        var unsettled = fits.Where(fit => fit != best && !fit.Converged).Select(fit => fit.Model.Name).ToList();
        if (unsettled.Count > 0)
        {
            var message =
                $"For {group.Label}, the search did not converge for {string.Join(", ", unsettled)}, so the AIC may be too high. "
                + "Give better guesses, or raise starts.";
            _output.Report(new Finding(Severity.Warning, "fit not converged", message));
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
            .Add("predictions", _predictions.Build())
            .Add("errors", _errors.Build());

    private void AddEstimates(object?[] leading, CultureFit fit, double delta)
    {
        foreach (var (i, (lower, upper)) in fit.Intervals.Index())
        {
            _estimates.Add([.. leading, fit.Model.Free[i].Name, fit.Fit.Estimates[i], lower, upper, fit.IsIdentified(i), delta]);
        }
    }

    private void AddPredictions(object?[] leading, Cultures cultures, CultureFit fit)
    {
        foreach (var census in cultures.Steps.Zip(fit.Predictions).GroupBy(step => (step.First.Census, step.First.State)))
        {
            var observed = census.Average(step => step.First.Value);
            var predicted = census.Average(step => step.Second);
            var time = cultures.Times[census.Key.Census];
            _predictions.Add([.. leading, time, observed, predicted, cultures.States[census.Key.State]]);
        }
    }

    private void AddErrors(object?[] leading, Cultures cultures, CultureFit fit)
    {
        foreach (var (state, count) in cultures.Steps.CountBy(step => step.State).OrderBy(counted => counted.Key))
        {
            _errors.Add([.. leading, cultures.States[state], count, Math.Sqrt(fit.Variances[state])]);
        }
    }
}
