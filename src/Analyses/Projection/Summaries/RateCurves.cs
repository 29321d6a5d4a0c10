using Quadrat.Analyses.Projection.Configuration;
using Quadrat.Analyses.Projection.Rates;
using Quadrat.Core.Stages;

namespace Quadrat.Analyses.Projection.Summaries;

/// <summary>
/// The vital rates as the projection uses them: by size and partner in the typical year, and their year effects.
/// </summary>
internal sealed class RateCurves(ProjectionModel model)
{
    private const int Points = 50;

    private readonly LifeCycle _lifeCycle = new(model, model.Mesh with { Bins = Points });
    private readonly double[] _sizes = (model.Mesh with { Bins = Points }).Midpoints();
    private readonly SampleTable _curves = new("rate", "partner", "size");
    private readonly SampleTable _flat = new("rate", "partner", "source");
    private readonly SampleTable _turnover = new("from", "to", "size");
    private readonly SampleTable _yearEffects = new("rate", "partner", "year");

    public void AddTo(StageOutput output)
    {
        foreach (var rate in model.Settings.LifeCycle.Rates.Where(rate => rate.Section.Has(rate.Key)))
        {
            var fit = model.Fits.FirstOrDefault(fit => fit.Rate == rate);
            for (var draw = 0; draw < (fit is null ? 1 : model.Settings.Draws); draw++)
            {
                if (rate.Kind == RateKind.Turnover)
                {
                    AddTurnover(fit!, draw);
                }
                else
                {
                    AddRate(rate, fit, draw);
                    AddYearEffects(fit, draw);
                }
            }
        }

        output
            .Add("rates", _curves.Summary())
            .Add("flat_rates", _flat.Summary())
            .Add("turnover", _turnover.Summary())
            .Add("year_effects", _yearEffects.Summary());
    }

    private void AddRate(RateSetting rate, RateModel? fit, int draw)
    {
        var isGrowth = rate == model.Settings.LifeCycle.Growth;
        var byState =
            rate.Kind != RateKind.Size
                ? _lifeCycle.Values(rate, draw, Year.Typical)
                :
                [
                    .. _lifeCycle
                        .Sizes(rate, draw, Year.Typical)
                        .Select(bySize => bySize.Zip(_sizes, (next, size) => next.Location - (isGrowth ? size : 0)).ToArray()),
                ];
        foreach (var (partner, values) in (fit?.States ?? [PartnerSettings.AllPartners]).Zip(byState))
        {
            if (isGrowth || fit is { UsesSize: true })
            {
                foreach (var (size, value) in _sizes.Zip(values))
                {
                    _curves[rate.Name, partner, size].Add(value);
                }
            }
            else
            {
                _flat[rate.Name, partner, rate.Fit ?? "constant"].Add(values[0]);
            }
        }
    }

    private void AddYearEffects(RateModel? fit, int draw)
    {
        foreach (var year in fit?.Years ?? [])
        {
            foreach (var (partner, effect) in fit!.States.Zip(_lifeCycle.Grids[fit.Rate].YearEffects(draw, year)))
            {
                // A state that was not seen in a year has no effect of its own to show.
                if (effect != 0)
                {
                    _yearEffects[fit.Rate.Name, partner, long.TryParse(year, out var number) ? number : year].Add(effect);
                }
            }
        }
    }

    private void AddTurnover(RateModel fit, int draw)
    {
        var states = model.Settings.LifeCycle.States;
        foreach (var (to, byState) in states.Zip(_lifeCycle.Grids[fit.Rate].Turnover(draw, Year.Typical, states)))
        {
            foreach (var (from, chances) in fit.States.Zip(byState))
            {
                foreach (var (size, chance) in _sizes.Zip(chances))
                {
                    _turnover[from, to, size].Add(chance);
                }
            }
        }
    }
}
