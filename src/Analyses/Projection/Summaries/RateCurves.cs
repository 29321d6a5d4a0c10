using Quadrat.Analyses.Projection.Kernels;
using Quadrat.Analyses.Projection.LifeCycles;
using Quadrat.Analyses.Projection.Rates;
using Quadrat.Analyses.Projection.Terms;

namespace Quadrat.Analyses.Projection.Summaries;

/// <summary>The rates as the projection uses them: by size, age and state in the typical year, and their year effects.</summary>
internal sealed class RateCurves
{
    /// <summary>Stands for the state where a rate is the same in all that it serves.</summary>
    public const string AnyState = "all";

    private const int Points = 50;
    private const int MostAgesBySize = 6;

    private readonly ProjectionModel _model;
    private readonly RouteCompiler _compiler;
    private readonly SampleTable _curves = new("rate", "state", "size");
    private readonly SampleTable _byAge = new("rate", "state", "age", "size");
    private readonly SampleTable _flat = new("rate", "state", "source");
    private readonly SampleTable _yearEffects = new("rate", "state", "year");

    public RateCurves(ProjectionModel model)
    {
        _model = model;
        _compiler = new RouteCompiler(model, model.Layout.WithBins(_ => Points));
        _compiler.RoutesOf(model.LifeCycle.Scenarios.Baseline);
        _compiler.AddCategoryCurves();
    }

    public void AddTo(ProjectionOutput output)
    {
        var shown = _model.LifeCycle.ShownRates.SelectMany(InEachState).ToList();
        for (var draw = 0; draw < _model.Settings.Draws; draw++)
        {
            var typical = new RateValues(draw);
            foreach (var rate in shown.Where(rate => draw == 0 || rate.Term.Is(Varies.ByDraw)))
            {
                AddRate(rate, typical.Numbers(rate.Term));
                AddYearEffects(rate, typical);
            }
        }

        output.Tables["rates"] = _curves.Summary();
        output.Tables["rates_by_age"] = _byAge.Summary();
        output.Tables["flat_rates"] = _flat.Summary();
        output.Tables["year_effects"] = _yearEffects.Summary();
    }

    private IEnumerable<RateInState> InEachState(ShownRate shown)
    {
        var uses = _compiler.BaselineFits.Where(use => use.Name == shown.Rate).ToList();
        if (uses.Exists(use => use.Fit.Model.Categories.Count > 0 && use.Rate.Category is null))
        {
            // Its value depends on where a transition leads, so it is shown with the transitions.
            return [];
        }

        var served = _compiler
            .BaselineRates.Where(rate => rate.Key.Rate == shown.Rate)
            .OrderBy(rate => rate.Key.State.StartOf(0))
            .ToList();
        var differs = served.DistinctBy(rate => rate.Value).Count() > 1 || uses.Exists(use => use.StateFactor is not null);
        return served
            .Take(differs ? served.Count : 1)
            .Select(rate => new RateInState(
                shown,
                differs ? rate.Key.State.Name : AnyState,
                rate.Key.State,
                rate.Value,
                uses.Find(use => use.From == rate.Key.State)
            ));
    }

    private void AddRate(RateInState rate, double[] values)
    {
        var classes = rate.Classes;
        var isCurve = classes.Mesh is not null && (rate.Term.Is(Varies.BySize) || rate.Shown.IsCurve || rate.Shown.IsNextSize);
        if (!isCurve && !rate.Term.Is(Varies.ByAge))
        {
            var source = rate.Fit?.Rate.Stage ?? (rate.Term.Varies == Varies.Never ? "constant" : "expression");
            _flat[rate.Shown.Label, rate.State, source].Add(values[0]);
            return;
        }

        var ages = rate.Term.Is(Varies.ByAge) ? classes.Ages : 1;
        var bins = isCurve ? classes.Bins : 1;

        // Curves by size are drawn for only a few evenly spaced ages.
        var step = isCurve ? (classes.Ages + MostAgesBySize - 1) / MostAgesBySize : 1;
        for (var age = 0; age < ages; age += step)
        {
            for (var bin = 0; bin < bins; bin++)
            {
                var size = isCurve ? classes.Mesh!.Midpoint(bin) : (double?)null;
                var samples = rate.Term.Is(Varies.ByAge)
                    ? _byAge[rate.Shown.Label, rate.State, age, size]
                    : _curves[rate.Shown.Label, rate.State, size];
                var value = values.At(age * classes.Bins + bin);
                samples.Add(rate.Shown.IsNextSize && size is { } present ? value - present : value);
            }
        }
    }

    private void AddYearEffects(RateInState rate, RateValues typical)
    {
        if (rate.Fit is not { Rate.Category: null } use)
        {
            return;
        }

        foreach (var year in use.Term.Years)
        {
            // A state that was not seen in a year has no effect of its own to show.
            var effect = use.Term.YearEffect(typical.In(new Year(year)));
            if (effect != 0)
            {
                object label = long.TryParse(year, out var number) ? number : year;
                _yearEffects[rate.Shown.Label, rate.State, label].Add(effect);
            }
        }
    }

    /// <summary>A rate as it serves one state, or all of them alike.</summary>
    private sealed record RateInState(ShownRate Shown, string State, StateClasses Classes, RateTerm Term, FitUse? Fit);
}
