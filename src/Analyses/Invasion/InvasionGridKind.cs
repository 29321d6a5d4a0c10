using Quadrat.Core.Configuration;
using Quadrat.Core.Stages;
using Quadrat.Core.Tables;

namespace Quadrat.Analyses.Invasion;

/// <summary>Invasion growth rates over a grid of parameters in a fluctuating environment, with their decomposition.</summary>
public sealed class InvasionGridKind : IStageKind
{
    /// <summary>The most numbers that one scenario may hold in memory.</summary>
    private const double MostValues = 5e7;

    public string Name => "invasion_grid";

    public StageAction Plan(IStagePlanner stage)
    {
        var settings = stage.Settings;
        var design = ReadDesign(settings);
        var byCell = settings.Choice("by_cell", ["none", "growth", "delta"], "none");
        var resultNames = settings.OptionalText("result_names");
        var batches = settings.Integer("batches", 1, min: 1, max: 1000);
        stage.Precheck(check =>
        {
            var scenarios = Scenarios(check);
            return run => new InvasionScenarios(run.Read(scenarios), design).RequireOwnNames(resultNames);
        });
        var pieces = Enumerable.Range(0, batches).Select(DeclareBatch).ToList();
        stage.Gives(StageOutput.Main, "terms");
        if (byCell != "none")
        {
            stage.Gives("cells");
        }

        return run => Gather(run, pieces, byCell != "none", resultNames);

        PieceInput DeclareBatch(int batch) => stage.Piece($"batch {batch + 1}", piece => PlanBatch(piece, batch));

        StageAction PlanBatch(IInputPlanner piece, int batch)
        {
            var scenarios = Scenarios(piece);
            return run => Simulate(run, design, new InvasionScenarios(run.Read(scenarios), design), byCell, batch, batches);
        }

        TableInput Scenarios(IInputPlanner planner) => planner.Table(settings.Text("scenarios"), settings, "scenarios");
    }

    private static GridDesign ReadDesign(Settings settings)
    {
        var model = InvasionModel.Read(settings);
        var everyInteraction = settings.Choice("interactions", ["within_groups", "all"], "within_groups") == "all";
        int[] groups = InteractingGroups(model, everyInteraction);
        var design = new GridDesign(
            model,
            new Decomposition(model.Variables, groups),
            ParameterGrid.Read(settings, "axes", settings.Integer("cells", 50, min: 1)),
            settings.Integer("generations", 500, min: 1, max: 100_000),
            settings.Integer("replicates", 1, min: 1)
        );
        var perTerm = ((double)design.Replicates * design.Grid.Points.Count) + (2 * design.Generations);
        if (perTerm * model.Pathways.Count * design.Decomposition.Terms.Count > MostValues)
        {
            settings.Reject(
                "replicates",
                $"A scenario would hold over {MostValues:N0} numbers. Give fewer replicates, cells or generations."
            );
        }

        return design;
    }

    /// <summary>The sizes of the groups of variables within which interactions get terms.</summary>
    private static int[] InteractingGroups(InvasionModel model, bool everyInteraction)
    {
        // Such a model is already rejected, and its 2ⁿ terms must not be listed.
        if (model.Variables.Count > InvasionModel.MostVariables)
        {
            return [];
        }

        return everyInteraction ? [model.Variables.Count] : [.. model.Fluctuations.Select(group => group.Variables.Count)];
    }

    private static StageOutput Simulate(
        IStageRun run,
        GridDesign design,
        InvasionScenarios scenarios,
        string byCell,
        int batch,
        int batches
    )
    {
        var first = scenarios.Table.RowCount * batch / batches;
        var end = scenarios.Table.RowCount * (batch + 1) / batches;
        using var simulators = new ThreadLocal<InvasionSimulator>(() =>
            new InvasionSimulator(design, scenarios.Parameters(0).Keys)
        );
        var summaries = run.Work.MapWithProgress(end - first, index =>
        {
            simulators.Value!.Begin(scenarios.Parameters(first + index));
            var grid = new GridRun(design, simulators.Value, run.Seed, run.Work);
            var tables = new InvasionTables(design, scenarios.Table.Take([first + index]), grid);
            var cells = byCell switch
            {
                "growth" => tables.GrowthByCell(),
                "delta" => tables.DeltaByCell(),
                _ => new Table(),
            };
            return (Share: tables.Share(), Terms: tables.Terms(), Cells: cells);
        });
        return new StageOutput()
            .Add(StageOutput.Main, Table.Stack([.. summaries.Select(summary => summary.Share)]))
            .Add("terms", Table.Stack([.. summaries.Select(summary => summary.Terms)]))
            .Add("cells", Table.Stack([.. summaries.Select(summary => summary.Cells)]));
    }

    private static StageOutput Gather(IStageRun run, List<PieceInput> pieces, bool withCells, string? resultNames)
    {
        var shares = Stacked(StageOutput.Main);
        var output = new StageOutput().Add(StageOutput.Main, shares).Add("terms", Stacked("terms"));
        if (resultNames is not null)
        {
            foreach (var (name, share, se) in shares.Texts(resultNames).Zip(shares.Numbers("share"), shares.Numbers("share_se")))
            {
                output.Result($"share.{name}", share, se);
            }
        }

        if (withCells)
        {
            output.Add("cells", Stacked("cells"), inDatabase: false);
        }

        return output;

        Table Stacked(string name) =>
            Table.Stack([.. pieces.Select(piece => run.Read(piece, name)).Where(table => table.RowCount > 0)]);
    }
}
