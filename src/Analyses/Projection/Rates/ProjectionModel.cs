using Quadrat.Analyses.Projection.Configuration;
using Quadrat.Analyses.Projection.Kernels;
using Quadrat.Analyses.Projection.LifeCycles;
using Quadrat.Core.Stages;
using Quadrat.Core.Tables;
using Quadrat.Statistics.Posterior;

namespace Quadrat.Analyses.Projection.Rates;

/// <summary>A life cycle with its fits and tables loaded, and the classes, routes and years that follow from them.</summary>
internal sealed class ProjectionModel
{
    private ProjectionModel(
        ProjectionSettings settings,
        Dictionary<string, LoadedFit> fits,
        Dictionary<string, double> tableValues,
        Dictionary<string, double[]> observedSizes,
        YearlyEnvironment environment
    )
    {
        Settings = settings;
        Fits = fits;
        TableValues = tableValues;
        Environment = environment;
        LifeCycle = StageMatrix.Filled(settings.LifeCycle, fits);
        Scale = new ResponseScale(fits.Values, LifeCycle.SizeColumn);
        FitRequirements.Check(LifeCycle, fits);
        Layout = new ClassLayout(LifeCycle.States, state => state.Sizes is null ? null : MeshOf(state, observedSizes));
        Compiler = new RouteCompiler(this, Layout);
        Routes = [.. LifeCycle.Scenarios.All.Select(Compiler.RoutesOf)];
        Compiler.AddCategoryCurves();
        Compiler.RefuseUnusedCovariates();
        FitRequirements.CheckOutcomes(LifeCycle, Compiler.FitUses);
        Years = settings.Years == 0 ? [] : environment.Pool(settings, Compiler.FitUses);
    }

    public ProjectionSettings Settings { get; }

    public LifeCycle LifeCycle { get; }

    public IReadOnlyDictionary<string, LoadedFit> Fits { get; }

    /// <summary>The number in each table that stands as a rate.</summary>
    public IReadOnlyDictionary<string, double> TableValues { get; }

    public YearlyEnvironment Environment { get; }

    public ResponseScale Scale { get; }

    public ClassLayout Layout { get; }

    public RouteCompiler Compiler { get; }

    /// <summary>The routes of every scenario, the analysed ones first.</summary>
    public List<Route[]> Routes { get; }

    public Route[] BaselineRoutes => Routes[LifeCycle.Scenarios.BaselineIndex];

    /// <summary>The years that a varying environment is drawn from; empty where it does not vary.</summary>
    public IReadOnlyList<Year> Years { get; }

    public bool IsDensityDependent => Routes.Exists(routes => routes.Any(route => route.Varies.HasFlag(Terms.Varies.ByDensity)));

    /// <summary>Declares the fits and tables as inputs, and returns how to load them.</summary>
    public static Func<IStageRun, ProjectionModel> Declare(IInputPlanner planner, ProjectionSettings settings)
    {
        var lifeCycle = settings.LifeCycle;
        var fits = lifeCycle
            .EveryRate.OfType<FitRate>()
            .DistinctBy(rate => rate.Stage)
            .ToDictionary(
                rate => rate.Stage,
                rate => FittedModelInput.Declare(planner, rate.Stage, rate.Place.Section, rate.Place.Key)
            );
        var tables = lifeCycle
            .EveryRate.OfType<TableRate>()
            .DistinctBy(rate => rate.Reference)
            .Select(rate =>
                (Rate: rate, Input: planner.Table(rate.Reference, rate.Place.Section, rate.Place.Key, TableViews.CanonicalWhole))
            )
            .ToList();
        var ranges = lifeCycle
            .States.Select(state => state.Sizes)
            .Where(sizes => sizes?.Table is not null)
            .DistinctBy(sizes => sizes!.Table)
            .ToDictionary(
                sizes => sizes!.Table!,
                sizes =>
                    planner.Table(sizes!.Table!, sizes.RangePlace.Section, sizes.RangePlace.Key, whole =>
                        Extremes(whole, lifeCycle.SizeColumn)
                    )
            );
        var loadEnvironment = YearlyEnvironment.Declare(planner, lifeCycle);
        return run => new ProjectionModel(
            settings,
            fits.ToDictionary(
                fit => fit.Key,
                fit => new LoadedFit(fit.Key, fit.Value.Load(run), lifeCycle.YearColumn, settings.Draws)
            ),
            tables.ToDictionary(table => table.Rate.Reference, table => OneValue(table.Rate, run.Read(table.Input))),
            ranges.ToDictionary(range => range.Key, range => run.Read(range.Value).Numbers(lifeCycle.SizeColumn)),
            loadEnvironment(run)
        );
    }

    private static Table Extremes(Table whole, string size)
    {
        var sizes = whole.Numbers(size).Where(double.IsFinite).ToList();
        return new Table(new NumberColumn(size, sizes.Count == 0 ? [] : new[] { sizes.Min(), sizes.Max() }));
    }

    private static double OneValue(TableRate rate, Table table) =>
        table.Columns is [NumberColumn { Length: 1 } column] && double.IsFinite(column.Values[0])
            ? column.Values[0]
            : throw rate.Place.Mistake(
                $"As a rate, the stage \"{rate.Reference}\" must give one number, in one row and one column. "
                    + $"It has {table.RowCount} rows and the columns {string.Join(", ", table.ColumnNames)}."
            );

    private SizeMesh MeshOf(State state, Dictionary<string, double[]> observedSizes)
    {
        var settings = state.Sizes!;
        var sizes = settings.Table is { } table ? observedSizes[table] : settings.Limits;
        if (sizes.Count == 0)
        {
            var sharing = LifeCycle.SharingMeshWith(state);
            var leaving = LifeCycle.Transitions.Where(transition => sharing.Contains(transition.From!));
            sizes = SizesFitted(LifeCycle.RatesBehind(leaving.SelectMany(transition => transition.Names)));
        }

        sizes = sizes.Count > 0 ? sizes : SizesFitted(LifeCycle.Rates.Values);
        return sizes.Distinct().Count() > 1
            ? new SizeMesh(sizes.Min(), sizes.Max(), settings.Bins)
            : throw settings.RangePlace.Mistake(
                "The data give no range of sizes. Give the smallest and the largest, such as [0, 10]."
            );
    }

    private List<double> SizesFitted(IEnumerable<Rate> rates) =>
        [
            .. rates
                .OfType<FitRate>()
                .Where(rate =>
                    rate.FollowsSize && rate.Role != FitRole.Size && !rate.Covariates.ContainsKey(LifeCycle.SizeColumn)
                )
                .Select(rate => Fits[rate.Stage].RangeOf(LifeCycle.SizeColumn))
                .OfType<CovariateRange>()
                .SelectMany(range => new[] { range.Min, range.Max }),
        ];
}
