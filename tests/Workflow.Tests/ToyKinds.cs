using Quadrat.Core.Problems;
using Quadrat.Core.Stages;
using Quadrat.Core.Tables;
using Quadrat.Support;

namespace Quadrat.Workflow.Tests;

/// <summary>Kinds just big enough to exercise the graph and the cache.</summary>
internal static class ToyKinds
{
    public static StageBench Bench(params IStageKind[] more) => new([Read, Total, .. more]);

    public static IStageKind Kind(string name, Func<IStagePlanner, StageAction> plan, bool preparesData = false) =>
        new ToyKind(name, preparesData, plan);

    /// <summary>Reads lines of "number,note" from every raw file, one piece a file. A negative number is bad data.</summary>
    private static IStageKind Read => Kind("read", preparesData: true, plan: stage =>
        {
            var pieces = stage.RawFiles.Select(file => stage.Piece(file.Name, piece => ReadFile(piece.Use(file)))).ToList();
            return run =>
            {
                var table = Table.Stack([.. pieces.Select(piece => run.Read(piece))]);
                var errors = table
                    .Numbers("x")
                    .Where(x => x < 0)
                    .Select(x => new Finding(Severity.Error, "range", $"{x} is negative."));
                return new StageOutput().Add(StageOutput.Main, table).Report(errors);
            };
        });

    /// <summary>Sums column x of a table, seeing nothing else of it.</summary>
    private static IStageKind Total => Kind("total", stage =>
        {
            var data = stage.TableAt("data", TableViews.Canonical(stage.Settings.Text("column", "x")));
            var times = stage.Settings.Number("times", 1, min: 0);
            return run =>
            {
                var total = times * run.Read(data).Columns.Cast<NumberColumn>().Single().Values.ToArray().Sum();
                return new StageOutput()
                    .Add(StageOutput.Main, new TableBuilder("x").Add(total).Build())
                    .Result(stage.Name, total, 2);
            };
        });

    private static StageAction ReadFile(InputFile file) =>
        _ =>
            new StageOutput().Add(
                StageOutput.Main,
                File.ReadLines(file.FullPath)
                    .Select(line => line.Split(','))
                    .Aggregate(new TableBuilder("x", "note"), (table, cells) => table.Add(double.Parse(cells[0]), cells[1]))
                    .Build()
            );

    private sealed record ToyKind(string Name, bool PreparesData, Func<IStagePlanner, StageAction> Planning) : IStageKind
    {
        public StageAction Plan(IStagePlanner stage) => Planning(stage);
    }
}
