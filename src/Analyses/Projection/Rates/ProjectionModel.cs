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
        Scale = new BackTransformation(fits.Values, LifeCycle.SizeColumn);
        FitRequirements.Check(LifeCycle, fits);
        Layout = new ClassLayout(LifeCycle.States, new SizeRanges(LifeCycle, fits, observedSizes).MeshOf);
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

    public BackTransformation Scale { get; }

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
        var fits = new Dictionary<string, FittedModelInput>();
        foreach (var rate in lifeCycle.EveryRate.OfType<FitRate>().DistinctBy(rate => rate.Stage))
        {
            fits[rate.Stage] = FittedModelInput.Declare(planner, rate.Stage, rate.Place.Section, rate.Place.Key);
        }

        var tables = new Dictionary<TableRate, TableInput>();
        foreach (var rate in lifeCycle.EveryRate.OfType<TableRate>().DistinctBy(rate => rate.Reference))
        {
            tables[rate] = planner.Table(rate.Reference, rate.Place.Section, rate.Place.Key, TableViews.CanonicalWhole);
        }

        var loadSizes = SizeRanges.Declare(planner, lifeCycle);
        var loadEnvironment = YearlyEnvironment.Declare(planner, lifeCycle);
        return run =>
        {
            var loaded = fits.Select(fit => new LoadedFit(fit.Key, fit.Value.Load(run), lifeCycle.YearColumn, settings.Draws));
            var byStage = loaded.ToDictionary(fit => fit.Stage);
            var values = tables.ToDictionary(table => table.Key.Reference, table => OneValue(table.Key, run.Read(table.Value)));
            return new ProjectionModel(settings, byStage, values, loadSizes(run), loadEnvironment(run));
        };
    }

    private static double OneValue(TableRate rate, Table table) =>
        table.Columns is [NumberColumn { Length: 1 } column] && double.IsFinite(column.Values[0])
            ? column.Values[0]
            : throw rate.Place.Mistake(
                $"As a rate, the stage \"{rate.Reference}\" must give one number, in one row and one column. "
                    + $"It has {table.RowCount} rows and the columns {string.Join(", ", table.ColumnNames)}."
            );
}
