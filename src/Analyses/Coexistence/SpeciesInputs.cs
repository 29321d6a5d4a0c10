using Quadrat.Core.Configuration;
using Quadrat.Core.Problems;
using Quadrat.Core.Stages;
using Quadrat.Core.Tables;
using Quadrat.Statistics.Posterior;

namespace Quadrat.Analyses.Coexistence;

/// <summary>One species' plots, and its fit under each density function.</summary>
internal sealed class SpeciesInputs
{
    private readonly Community _community;
    private readonly Settings _settings;
    private readonly TableInput _plots;
    private readonly Dictionary<DensityFunction, FittedModelInput> _fits;

    public SpeciesInputs(IStagePlanner stage, Community community, AnnualPlant plant)
    {
        (_community, Plant, _settings) = (community, plant, stage.Settings.Section("species").Section(plant.Name));
        _fits = community.Functions.ToDictionary(
            function => function,
            function => FittedModelInput.Declare(stage, _settings.Section("fits"), function.Name)
        );
        _plots = DeclarePlots(stage);
    }

    public AnnualPlant Plant { get; }

    public TableInput DeclarePlots(IInputPlanner planner) =>
        planner.Table(
            _settings.Text("data"),
            _settings,
            "data",
            TableViews.Canonical([_community.EnvironmentColumn, .. _community.Neighbours])
        );

    public IEnumerable<Finding> MissingPlots(Table plots) =>
        plots.RowCount == 0
            ?
            [
                new(
                    Severity.Error,
                    "missing species",
                    $"No complete plot has {Plant.Name} as its focal species. Add its plots, or do not declare it."
                ),
            ]
            : _community
                .Environments.Except(plots.Texts(_community.EnvironmentColumn))
                .Select(environment => new Finding(
                    Severity.Error,
                    "missing environment",
                    $"No complete plot of {Plant.Name} is in the environment {environment}. Add some, or do not declare it."
                ));

    /// <summary>Whether the plots vary in both species' numbers. If they do not, an α rests on the prior alone.</summary>
    public bool Informs(IStageRun run, Meeting meeting)
    {
        var plots = run.Read(_plots);
        var environments = plots.Texts(_community.EnvironmentColumn);
        var here = plots.Where(row => environments[row] == meeting.Environment);
        return here.Numbers(meeting.First.Column).Distinct().Count() > 1
            && here.Numbers(meeting.Second.Column).Distinct().Count() > 1;
    }

    public IEnumerable<FecundityFit> Fits(IStageRun run) =>
        from function in _community.Functions
        let model = _fits[function].Load(run)
        from environment in _community.Environments
        select new FecundityFit(_community, Plant, function, environment, model);
}
