using Quadrat.Analyses.Projection.Configuration;
using Quadrat.Analyses.Projection.Findings;
using Quadrat.Analyses.Projection.Rates;
using Quadrat.Analyses.Projection.ShortForm;
using Quadrat.Analyses.Projection.Summaries;
using Quadrat.Core.Stages;
using Quadrat.Core.Tables;

namespace Quadrat.Analyses.Projection;

/// <summary>A life cycle of states and transitions, taken to growth rates, life history and forecasts draw by draw.</summary>
public sealed class ProjectionKind : IStageKind
{
    public string Name => "projection";

    public StageAction Plan(IStagePlanner stage)
    {
        var isWrittenOut = stage.Settings.Has("states") || stage.Settings.Has("transitions");
        var shortForm = isWrittenOut ? null : new ShortLifeCycle(stage.Settings, stage.StageKinds);
        var lifeCycle = shortForm?.LifeCycle ?? LifeCycleReader.Read(stage.Settings, stage.StageKinds);
        var settings = new ProjectionSettings(stage.Settings, lifeCycle);

        // The columns of an environment are not known until it is read.
        string[]? environmentColumns = lifeCycle.Environment is null ? [] : null;
        LifeCycleMistakes.Reject(new NameChecks(lifeCycle, environmentColumns).Mistakes());
        LifeCycleMistakes.Reject(new StateChecks(lifeCycle).Mistakes());
        if (lifeCycle.Environment is not null)
        {
            // Its columns are names too, so they are checked with the data, before any fit.
            stage.Precheck(check =>
            {
                var load = YearlyEnvironment.Declare(check, lifeCycle);
                return run => load(run);
            });
        }

        stage.Gives([.. ProjectionOutput.TableNames, .. shortForm is null ? [] : ShortFormTables.TableNames]);
        var loadModel = ProjectionModel.Declare(stage, settings);
        var fitData = new FitData(stage, lifeCycle);
        var pieces = new List<PieceInput>();
        foreach (var draws in Enumerable.Range(0, settings.Draws).Chunk(settings.DrawsPerPiece))
        {
            pieces.Add(stage.Piece($"draws-{draws[0] + 1}-{draws[^1] + 1}", piece => PlanPiece(piece, settings, draws)));
        }

        return run =>
        {
            var model = loadModel(run);
            var draws = ProjectionDraws.Gather(run, pieces, lifeCycle.Scenarios.KeyColumns);
            return Summarise(model, draws, fitData.Read(run), shortForm);
        };
    }

    /// <param name="data">The table behind each fit, by the fit's name.</param>
    private static StageOutput Summarise(
        ProjectionModel model,
        ProjectionDraws draws,
        Dictionary<string, Table> data,
        ShortLifeCycle? shortForm
    )
    {
        var output = new ProjectionOutput(model.Settings);
        new GrowthRateSummary(model, draws, output).Write();
        new ProjectionSummary(model, draws, output).Write();
        new RateCurves(model).AddTo(output);
        ObservedRates.AddTo(output, model, data);
        output.Tables["kernels"] = KernelMaps.Of(model);
        if (shortForm is not null)
        {
            new ShortFormTables(shortForm, model, draws, output).Write();
        }

        return output
            .Finish()
            .Report(new ScaleFindings(model).All())
            .Report(new PredictorFindings(model, data).All())
            .Report(new YearGroupFindings(model, data).All())
            .Report(new ProjectionFindings(model, draws).All());
    }

    private static StageAction PlanPiece(IInputPlanner piece, ProjectionSettings settings, int[] draws)
    {
        var loadModel = ProjectionModel.Declare(piece, settings);
        var start = new ForecastStart(piece, settings.LifeCycle);
        return run =>
        {
            var model = loadModel(run);
            var projector = new DrawProjector(model, start.Read(run, model.Layout), run.Seed);
            projector.Draws.Notice(start.Findings);
            foreach (var (done, draw) in draws.Index())
            {
                run.Work.Progress((double)done / draws.Length);
                projector.Project(draw);
            }

            return projector.Draws.Store();
        };
    }
}
