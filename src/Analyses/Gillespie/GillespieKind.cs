using Quadrat.Analyses.Dynamics;
using Quadrat.Core.Stages;

namespace Quadrat.Analyses.Gillespie;

/// <summary>Simulates an event system in each of its scenarios, in cached pieces, and summarises the replicates.</summary>
public sealed class GillespieKind : IStageKind
{
    public const string KindName = "gillespie";

    public string Name => KindName;

    public StageAction Plan(IStagePlanner stage)
    {
        var plan = new SimulationPlan(stage.Settings, stage.Name);
        var design = plan.Design;
        var loadSeries = SeriesInput.Declare(design.Series, stage, design.Until);
        if (design.Series.Count > 0)
        {
            stage.Precheck(check => CheckSeries(design, check));
        }

        var pieces = design.Scenarios.Select(scenario => DeclarePieces(stage, plan, scenario)).ToList();
        stage.Gives(StageOutput.Main, "trajectory", "paths", "final", "distribution", "runs");
        stage.Gives("bias", "waiting", "waiting_gap", SimulationSummary.SumsTable);
        return run =>
        {
            var series = loadSeries(run);
            var summary = new SimulationSummary(plan, stage.Name);

            // The methods of one scenario stand side by side, and are summarised together.
            foreach (var scenario in design.Scenarios.Zip(pieces).Chunk(design.Methods.Count))
            {
                var jobs = scenario.Select(method => (Job: plan.Job(method.First, series, run.Seed), Pieces: method.Second));
                summary.Add([.. jobs.Select(method => Gather(run, plan, method.Job, method.Pieces))]);
                run.Work.Cancellation.ThrowIfCancellationRequested();
            }

            return summary.Build();
        };
    }

    private static Action<IStageRun> CheckSeries(SimulationDesign design, IInputPlanner check)
    {
        var loadSeries = SeriesInput.Declare(design.Series, check, design.Until);
        return run => loadSeries(run);
    }

    private static List<PieceInput> DeclarePieces(IStagePlanner stage, SimulationPlan plan, SimulationScenario scenario)
    {
        var pieces = new List<PieceInput>();
        foreach (var (first, count) in plan.PiecesOf(scenario))
        {
            var name = $"{scenario.Label}, replicates {first + 1} to {first + count}";
            pieces.Add(stage.Piece(name, piece => PlanPiece(piece, plan, scenario, first, count)));
        }

        return pieces;
    }

    private static StageAction PlanPiece(
        IInputPlanner piece,
        SimulationPlan plan,
        SimulationScenario scenario,
        int first,
        int count
    )
    {
        var loadSeries = SeriesInput.Declare(plan.Design.Series, piece, plan.Design.Until);
        return run =>
        {
            var job = plan.Job(scenario, loadSeries(run), run.Seed);
            var tally = plan.EmptyTally(job);
            new Simulator(job, tally).Run(first, count, run.Work);
            return tally.Save();
        };
    }

    private static (SimulationJob, ReplicateSums) Gather(
        IStageRun run,
        SimulationPlan plan,
        SimulationJob job,
        List<PieceInput> pieces
    )
    {
        var tally = plan.EmptyTally(job);
        pieces.ForEach(piece => tally.Add(run, piece));
        return (job, tally);
    }
}
