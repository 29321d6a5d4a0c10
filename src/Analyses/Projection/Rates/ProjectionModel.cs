using Quadrat.Analyses.Projection.Configuration;
using Quadrat.Analyses.Projection.Kernels;
using Quadrat.Core.Problems;
using Quadrat.Core.Stages;
using Quadrat.Core.Tables;
using Quadrat.Statistics.Posterior;

namespace Quadrat.Analyses.Projection.Rates;

/// <summary>A projection's settings with its fits loaded, and the mesh and years that follow from them.</summary>
internal sealed class ProjectionModel
{
    private const string RangeKey = "size_range";

    private ProjectionModel(ProjectionSettings settings, IReadOnlyList<RateModel> fits, IReadOnlyList<double> sizes)
    {
        (Settings, Fits) = (settings, fits);
        RejectUnusedColumns();
        Mesh = MeshOver(sizes);
        Years = settings.Years == 0 ? [] : YearPool();
    }

    public ProjectionSettings Settings { get; }

    public IReadOnlyList<RateModel> Fits { get; }

    public SizeMesh Mesh { get; }

    /// <summary>The years that a varying environment is drawn from; empty where it does not vary.</summary>
    public IReadOnlyList<string> Years { get; }

    private LifeCycleSettings LifeCycle => Settings.LifeCycle;

    /// <summary>Declares the fits and the range of sizes as inputs, and returns how to load them.</summary>
    public static Func<IStageRun, ProjectionModel> Declare(IInputPlanner planner, ProjectionSettings settings)
    {
        var (section, size) = (settings.LifeCycle.Settings, settings.LifeCycle.SizeColumn);
        var fits = settings
            .LifeCycle.Rates.Where(rate => rate.Fit is not null)
            .Select(rate => (Rate: rate, Input: FittedModelInput.Declare(planner, rate.Fit!, rate.Section, rate.Key)))
            .ToList();
        var observed = section.Find(RangeKey)?.Value is string table
            ? planner.Table(table, section, RangeKey, whole => Extremes(whole, size))
            : null;
        var limits = observed is null ? section.Numbers(RangeKey) : [];
        if (
            observed is null
            && section.Has(RangeKey)
            && !(limits is [var smallest, var largest] && smallest < largest && double.IsFinite(largest - smallest))
        )
        {
            section.Reject(RangeKey, "Give the smallest and the largest size, such as [0, 10], or a table of observed sizes.");
        }

        return run => new ProjectionModel(
            settings,
            [.. fits.Select(fit => new RateModel(fit.Rate, fit.Input.Load(run), settings.LifeCycle))],
            observed is null ? limits : run.Read(observed).Numbers(size)
        );
    }

    private static Table Extremes(Table whole, string size)
    {
        var sizes = whole.Numbers(size).Where(double.IsFinite).ToList();
        return new Table(new NumberColumn(size, sizes.Count == 0 ? [] : new[] { sizes.Min(), sizes.Max() }));
    }

    private SizeMesh MeshOver(IReadOnlyList<double> given)
    {
        var sizes =
            given.Count > 0
                ? given
                :
                [
                    .. Fits.Where(fit => fit.UsesSize)
                        .Select(fit => fit.Fit.Covariate(LifeCycle.SizeColumn)!)
                        .SelectMany(size => new[] { size.Min, size.Max }),
                ];
        return sizes.Distinct().Count() > 1
            ? new SizeMesh(sizes.Min(), sizes.Max(), Settings.Bins)
            : throw LifeCycle.Settings.Mistake(
                RangeKey,
                "The data give no range of sizes. Give the smallest and the largest, such as [0, 10]."
            );
    }

    /// <summary>Turnover does not narrow the pool: where it was not observed, its year effects are zero.</summary>
    private IReadOnlyList<string> YearPool()
    {
        var varying = Fits.Where(fit => fit.Years.Count > 0).ToList();
        var known = varying.SelectMany(fit => fit.Years).Distinct().ToList();
        if (Settings.YearPool.Except(known).FirstOrDefault() is { } unknown)
        {
            throw LifeCycle
                .Settings.Section("stochastic")
                .Mistake("pool", $"No fit has an effect for the year {unknown}. {Spelling.Suggest(unknown, known)}");
        }

        var common = known
            .Where(year => varying.All(fit => fit.Rate.Kind == RateKind.Turnover || fit.Years.Contains(year)))
            .ToList();
        return Settings.YearPool.Count > 0 ? Settings.YearPool
            : common.Count > 0 || known.Count == 0 ? common
            : throw LifeCycle.Settings.Mistake(
                "stochastic",
                $"In no year were all of {string.Join(", ", varying.Select(fit => fit.Rate.Name))} observed. "
                    + "List the years to draw from, as stochastic = { pool = [...] }; a rate is typical in a year that it lacks."
            );
    }

    /// <summary>A misnamed column would otherwise be held at its mean, and the projection would be quietly wrong.</summary>
    private void RejectUnusedColumns()
    {
        var section = LifeCycle.Settings;
        var held = Fits.SelectMany(fit => fit.Held.Keys).ToList();
        var grouping = Fits.SelectMany(fit => fit.Fit.Groups).SelectMany(group => group.Columns).ToList();
        if (Fits.FirstOrDefault(fit => fit.Rate == LifeCycle.Growth) is { UsesSize: false } growth)
        {
            throw section.Mistake(
                "size",
                $"{growth.Rate.Fit} has no predictor \"{LifeCycle.SizeColumn}\". Name the size column here. "
                    + Spelling.Suggest(LifeCycle.SizeColumn, growth.Held.Keys)
            );
        }

        if (section.Has("year") && !grouping.Contains(LifeCycle.YearColumn))
        {
            throw section.Mistake(
                "year",
                $"No fit has group effects of \"{LifeCycle.YearColumn}\". {Spelling.Suggest(LifeCycle.YearColumn, grouping)}"
            );
        }

        if (LifeCycle.Partners is { } partners && !Fits.Any(fit => fit.UsesPartner))
        {
            throw section
                .Section("partners")
                .Mistake("column", $"No fit uses \"{partners.Column}\". {Spelling.Suggest(partners.Column, held)}");
        }

        if (LifeCycle.Covariates.Keys.Except(held).FirstOrDefault() is { } unused)
        {
            throw section.Mistake("covariates", $"No fit has a predictor \"{unused}\" to hold. {Spelling.Suggest(unused, held)}");
        }
    }
}
