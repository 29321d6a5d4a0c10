using System.CommandLine;
using System.Text.Json.Nodes;
using Quadrat.Cli.Output;
using Quadrat.Core.Problems;
using Quadrat.Core.Tables;
using Quadrat.Workflow.History;
using Quadrat.Workflow.Pipelines;

namespace Quadrat.Cli.Commands;

/// <summary><c>quadrat diff</c> compares two finished states of each pipeline.</summary>
internal sealed class DiffCommand : QuadratCommand
{
    private const int MostShown = 20;

    private readonly Argument<int[]> _runs = new("RUN")
    {
        Description = "The earlier run, then the later [default: the last change; with one, from it to now]",
        Arity = new ArgumentArity(0, 2),
    };

    public DiffCommand()
        : base("diff", "Show what changed between two runs, in the data and in the results", "quadrat diff 2 5")
    {
        Arguments.Add(_runs);
        _runs.Validators.Add(given => RequireCounts(given, "RUN"));
    }

    public override ExitCode Execute(Invocation call)
    {
        var open = call.Open();
        var terminal = call.Terminal;
        int[] runs = [.. call.Get(_runs).Select(id => open.Log.Get(id).Id)];
        var changes = open.Workspace.PipelineNames.Select(name => Compare(open, name, runs)).OfType<Change>().ToList();
        terminal.Answer(
            () => new JsonObject { ["pipelines"] = new JsonArray([.. changes.Select(change => change.ToJson())]) },
            () =>
            {
                changes.ForEach(change => change.Show(terminal));
                if (changes.Count == 0)
                {
                    terminal.Say("No pipeline has two different finished runs to compare. \"quadrat history\" lists the runs.");
                }
            }
        );
        return ExitCode.Done;
    }

    /// <summary>A run stands for each pipeline's last finished state up to it.</summary>
    private static Change? Compare(OpenWorkspace open, string pipeline, int[] runs)
    {
        var states = open.Log.States(pipeline).ToList();
        var later = runs.Length == 2 ? UpTo(runs[1]) : states.FirstOrDefault();
        if (later is null)
        {
            return null;
        }

        var digest = later.Snapshot.Digest();
        var earlier = runs.Length > 0 ? UpTo(runs[0]) : states.Find(state => state.Snapshot.Digest() != digest);
        if (earlier is null || earlier.Snapshot.Digest() == digest)
        {
            return null;
        }

        PastState[] compared = [earlier, later];
        var freed = compared.FirstOrDefault(state => !state.Snapshot.Stages.Values.All(open.Store.Holds))?.Run;
        if (freed is not null)
        {
            throw new QuadratException(
                $"\"quadrat gc\" has freed the tables of run {freed.Id}. \"quadrat history\" shows which runs are kept."
            );
        }

        var diff = new SnapshotDiff(open.Store, earlier.Snapshot.Stages, later.Snapshot.Stages);
        var headline = PipelineFile.Read(open.Workspace, pipeline).Headline;
        return new Change(pipeline, earlier.Run.Id, later.Run.Id, diff.Rows(), diff.Cells(), diff.Results(headline));

        PastState? UpTo(int run) => states.Find(state => state.Run.Id <= run);
    }

    /// <summary>What differs in one pipeline between two runs.</summary>
    private sealed record Change(string Pipeline, int From, int To, Table Rows, Table Cells, Table Results)
    {
        public JsonObject ToJson() =>
            new()
            {
                ["name"] = Pipeline,
                ["from"] = From,
                ["to"] = To,
                ["rows"] = Rows.ToJson(),
                ["cells"] = Cells.ToJson(),
                ["results"] = Results.ToJson(),
            };

        public void Show(Terminal terminal)
        {
            terminal.Say($"{Pipeline}: run {From} to run {To}");
            Section("Rows", Rows, int.MaxValue);
            Section("Revised cells", Cells, MostShown);
            Section("Results, headlines first", Results.Select(Results.ColumnNames.Except(["headline"])), MostShown);
            terminal.Say();

            void Section(string title, Table table, int most)
            {
                terminal.Say(table.RowCount == 0 ? $"\n{title}: no change" : $"\n{title}");
                if (table.RowCount > 0)
                {
                    terminal.Show(table, most);
                }
            }
        }
    }
}
