using Quadrat.Analyses.Projection.LifeCycles;
using Quadrat.Core.Problems;

namespace Quadrat.Analyses.Projection.Rates;

/// <summary>
/// Refuses a fit that cannot serve in its place. A misnamed column would otherwise be quietly held at its mean.
/// </summary>
internal static class FitRequirements
{
    public static void Check(LifeCycle lifeCycle, IReadOnlyDictionary<string, LoadedFit> fits)
    {
        foreach (var rate in lifeCycle.EveryRate.OfType<FitRate>())
        {
            CheckFamily(rate, fits[rate.Stage]);
            CheckPredictors(rate, fits[rate.Stage], lifeCycle);
        }

        var settings = lifeCycle.Settings;
        var grouping = fits.Values.SelectMany(fit => fit.Model.Groups).SelectMany(group => group.Columns).ToList();
        if (settings.Has("year") && lifeCycle.Environment is null && !grouping.Contains(lifeCycle.YearColumn))
        {
            var suggestion = Spelling.Suggest(lifeCycle.YearColumn, grouping);
            throw settings.Mistake("year", $"No fit has group effects of \"{lifeCycle.YearColumn}\". {suggestion}");
        }

        var columns = fits.Values.SelectMany(fit => fit.Predictors).Union(grouping).ToList();
        if (lifeCycle.StateColumn is { } factor && !columns.Contains(factor.Name))
        {
            throw factor.Place.Mistake($"No fit uses \"{factor.Name}\". {Spelling.Suggest(factor.Name, columns)}");
        }
    }

    /// <summary>Where a fit shares individuals among states, an outcome that is no state would lose some of them.</summary>
    public static void CheckOutcomes(LifeCycle lifeCycle, IEnumerable<FitUse> uses)
    {
        var states = lifeCycle.States.Select(state => state.Name).ToList();
        foreach (var use in uses.Where(use => use.Rate.MayLackCategory))
        {
            if (use.Fit.Model.Categories.Except(states).FirstOrDefault() is { } undeclared)
            {
                var suggestion = Spelling.Suggest(undeclared, states);
                throw use.Rate.Place.Mistake(
                    $"{use.Rate.Stage} has the outcome \"{undeclared}\", which is not a declared state. {suggestion}"
                );
            }
        }
    }

    private static void CheckFamily(FitRate rate, LoadedFit fit)
    {
        var categories = fit.Model.Categories;
        var needed = rate.Role switch
        {
            FitRole.Size or FitRole.Growth when !fit.IsContinuous => "a continuous one, such as gaussian",
            FitRole.Probability or FitRole.Amount when categories.Count > 0 && !fit.HasScores => "one whose mean is a number",
            _ when rate.Category is not null && categories.Count == 0 => "categorical",
            _ => null,
        };
        if (needed is not null)
        {
            throw rate.Place.Mistake($"{rate.Stage} has the family {fit.Model.Family.Name}, but this rate needs {needed}.");
        }
    }

    private static void CheckPredictors(FitRate rate, LoadedFit fit, LifeCycle lifeCycle)
    {
        var columns = fit
            .Predictors.Union(fit.Model.Groups.SelectMany(group => group.Columns).Except([lifeCycle.YearColumn]))
            .ToList();
        if (rate.Covariates.Keys.Except(columns).FirstOrDefault() is { } unknown)
        {
            throw rate.Covariates[unknown]
                .Place.Mistake($"{rate.Stage} has no predictor \"{unknown}\". {Spelling.Suggest(unknown, columns)}");
        }

        var isGivenSize = rate
            .Covariates.Concat(lifeCycle.Covariates)
            .Any(covariate => fit.Predictors.Contains(covariate.Key) && covariate.Value.Value?.Names().Count > 0);
        if (rate is { Role: FitRole.Growth, IsGain: false } && fit.RangeOf(lifeCycle.SizeColumn) is null && !isGivenSize)
        {
            throw lifeCycle.Settings.Mistake(
                "size",
                $"{rate.Stage} has no predictor \"{lifeCycle.SizeColumn}\". Name the size column here. "
                    + Spelling.Suggest(lifeCycle.SizeColumn, fit.Predictors)
            );
        }
    }
}
