using Microsoft.Data.Sqlite;
using Quadrat.Core.Tables;
using Quadrat.Reports;
using Quadrat.Sqlite;
using Quadrat.Workflow;
using Quadrat.Workflow.Running;

namespace Quadrat.Cli.Runs;

/// <summary>
/// Loading the template parser, Markdown and SQLite takes a third of a small run. A second processor can do it
/// while the first plans and reads the data, by making a report and a table of nothing.
/// </summary>
internal static class WarmUp
{
    private static int _started;

    /// <summary>
    /// Starts even before the command line is parsed, if it looks like a run after an edit. A wrong guess changes no result.
    /// </summary>
    public static void StartIfEdited(string[] arguments)
    {
        var mayUseSecondProcessor = Environment.ProcessorCount > 1 && Array.IndexOf(arguments, "--jobs") < 0;
        if (mayUseSecondProcessor && Array.IndexOf(arguments, "run") >= 0)
        {
            InBackground(() => RehearseIfEdited(arguments));
        }
    }

    public static void Start(int processors)
    {
        if (processors > 1 && _started == 0)
        {
            InBackground(RehearseOnce);
        }
    }

    /// <summary>A task, so that a failure is dropped: the real run meets it again, and says so.</summary>
    private static void InBackground(Action work) =>
        Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    private static void RehearseIfEdited(string[] arguments)
    {
        var folder = arguments.SkipWhile(argument => argument != "-C").ElementAtOrDefault(1);
        if (QuietState.SeemsEdited(Workspace.Find(folder)))
        {
            RehearseOnce();
        }
    }

    private static void RehearseOnce()
    {
        if (Interlocked.Exchange(ref _started, 1) == 1)
        {
            return;
        }

        ReportBuilder.Build(new ReportRequest("empty", "Empty", null, [], [], "", 1, "default", App.Version, null, null));
        using var connection = new SqliteConnection("Data Source=:memory:;Pooling=False");
        connection.Open();
        TableWriter.Write(connection, "empty", new TableBuilder("text", "number").Add("", 0).Build());
        connection.Texts("SELECT text FROM empty WHERE number = $1", 0);
    }
}
