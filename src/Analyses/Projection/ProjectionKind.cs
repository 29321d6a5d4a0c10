using Quadrat.Analyses.Projection.Configuration;
using Quadrat.Analyses.Projection.Rates;
using Quadrat.Analyses.Projection.Summaries;
using Quadrat.Core.Stages;

namespace Quadrat.Analyses.Projection;

/// <summary>An integral projection model: fitted vital rates to growth rates, life history and forecasts, draw by draw.</summary>
public sealed class ProjectionKind : IStageKind
{
    public string Name => "projection";

    public StageAction Plan(IStagePlanner stage)
    {
        var settings = new ProjectionSettings(stage.Settings);
        var loadModel = ProjectionModel.Declare(stage, settings);
        var observed = new ObservedRates(stage, settings.LifeCycle);
        var pieces = Enumerable
            .Range(0, settings.Draws)
            .Chunk(settings.DrawsPerPiece)
            .Select(draws => stage.Piece($"draws-{draws[0] + 1}-{draws[^1] + 1}", piece => PlanPiece(piece, settings, draws)))
            .ToList();
        return run =>
        {
            var (model, draws, output) = (loadModel(run), ProjectionDraws.Gather(run, pieces), new StageOutput());
            new ProjectionSummary(model, draws, output).Write();
            new RateCurves(model).AddTo(output);
            observed.AddTo(output, run, model);
            return output.Report(ProjectionFindings.Of(model, draws));
        };
    }

    private static StageAction PlanPiece(IInputPlanner piece, ProjectionSettings settings, int[] draws)
    {
        var (loadModel, start) = (ProjectionModel.Declare(piece, settings), new ForecastStart(piece, settings.LifeCycle));
        return run =>
        {
            var model = loadModel(run);
            var projector = new DrawProjector(model, start.Read(run, model), run.Seed);
            foreach (var (done, draw) in draws.Index())
            {
                run.Work.Progress((double)done / draws.Length);
                projector.Project(draw);
            }

            return projector.Draws.Store();
        };
    }
}
