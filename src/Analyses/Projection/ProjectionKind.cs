using Quadrat.Analyses.Projection.Configuration;
using Quadrat.Analyses.Projection.Findings;
using Quadrat.Analyses.Projection.Rates;
using Quadrat.Analyses.Projection.ShortForm;
using Quadrat.Analyses.Projection.Summaries;
using Quadrat.Core.Stages;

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
        Mistaken.Reject(new NameChecks(lifeCycle, lifeCycle.Environment is null ? [] : null).Mistakes());
        Mistaken.Reject(new StateChecks(lifeCycle).Mistakes());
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
        var pieces = Enumerable
            .Range(0, settings.Draws)
            .Chunk(settings.DrawsPerPiece)
            .Select(draws => stage.Piece($"draws-{draws[0] + 1}-{draws[^1] + 1}", piece => PlanPiece(piece, settings, draws)))
            .ToList();
        return run =>
        {
            var model = loadModel(run);
            var draws = ProjectionDraws.Gather(run, pieces, lifeCycle.Scenarios.KeyColumns);
            var data = fitData.Read(run);
            var output = new ProjectionOutput(settings);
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
                .Report([
                    .. new ScaleFindings(model).All(),
                    .. new PredictorFindings(model, data).All(),
                    .. new ProjectionFindings(model, draws).All(),
                ]);
        };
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
