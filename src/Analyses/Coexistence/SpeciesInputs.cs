using Quadrat.Core.Configuration;
using Quadrat.Core.Problems;
using Quadrat.Core.Stages;
using Quadrat.Core.Tables;
using Quadrat.Statistics.Posterior;

namespace Quadrat.Analyses.Coexistence;

/// <summary>One species' plots, and its fit under each density function.</summary>
internal sealed class SpeciesInputs
{
    private readonly CoexistenceDesign _design;
    private readonly Settings _settings;
    private readonly TableInput _plots;
    private readonly Dictionary<DensityFunction, FittedModelInput> _fits;

    public SpeciesInputs(IStagePlanner stage, CoexistenceDesign design, AnnualPlant plant)
    {
        _design = design;
        _settings = stage.Settings.Section("species").Section(plant.Name);
        _fits = design.Functions.ToDictionary(
            function => function,
            function => FittedModelInput.Declare(stage, _settings.Section("fits"), function.Name)
        );
        _plots = DeclarePlots(stage);
        Plant = plant;
    }

    public AnnualPlant Plant { get; }

    private Environments Environments => _design.Environments;

    public TableInput DeclarePlots(IInputPlanner planner) =>
        planner.Table(_settings.Text("data"), _settings, "data", whole =>
            TableViews.Canonical([.. Environments.ColumnIn(whole), .. _design.Neighbours])(whole)
        );

    public IEnumerable<Finding> MissingPlots(Table plots)
    {
        if (plots.RowCount == 0)
        {
            var message = $"No complete plot has {Plant.Name} as its focal species. Add its plots, or do not declare it.";
            return [new Finding(Severity.Error, "missing species", message)];
        }

        // Numbers may lie along a gradient, where a fit predicts between the values that were sampled.
        if (Environments.ColumnIn(plots) is [var column] && plots[column] is NumberColumn)
        {
            return [];
        }

        return Environments
            .Names.Where(environment => Environments.PlotsIn(environment, plots).RowCount == 0)
            .Select(environment => new Finding(
                Severity.Error,
                "missing environment",
                $"No complete plot of {Plant.Name} is in the environment {environment}. Add some, or do not declare it."
            ));
    }

    public List<SpeciesModel> Load(IStageRun run)
    {
        var plotCount = run.Read(_plots).RowCount;
        return [.. _design.Functions.Select(function => new SpeciesModel(Plant, function, _fits[function].Load(run), plotCount))];
    }

    /// <summary>For each environment, the species whose numbers vary among the plots. Any other α rests on its prior.</summary>
    public Dictionary<string, HashSet<AnnualPlant>> VaryingNeighbours(IStageRun run, IEnumerable<SpeciesModel> models)
    {
        var plots = run.Read(_plots);
        var isGradient =
            Environments.ColumnIn(plots) is [var column]
            && plots[column] is NumberColumn
            && models.All(fit => fit.Model.Levels(column) is null);
        return Environments.Names.ToDictionary(
            environment => environment,
            environment => Varying(isGradient ? plots : Environments.PlotsIn(environment, plots))
        );
    }

    private HashSet<AnnualPlant> Varying(Table plots) =>
        [.. _design.Plants.Where(plant => plots.Numbers(plant.Column).Where(double.IsFinite).Distinct().Count() > 1)];
}
