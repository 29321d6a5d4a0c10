using Microsoft.Data.Sqlite;
using Quadrat.Core.Tables;
using Quadrat.Reports;
using Quadrat.Sqlite;

namespace Quadrat.Cli.Runs;

/// <summary>
/// Loading the template parser, Markdown and SQLite takes a third of a small run. A second processor can do it
/// while the first plans and reads the data, by making a report and a table of nothing.
/// </summary>
internal static class WarmUp
{
    private static int _started;

    public static void Start(int processors)
    {
        if (processors > 1 && Interlocked.Exchange(ref _started, 1) == 0)
        {
            // A task, so that a failure is dropped: the real report or database meets it again, and says so.
            _ = Task.Run(Rehearse);
        }
    }

    private static void Rehearse()
    {
        ReportBuilder.Build(new ReportRequest("empty", "Empty", null, [], [], "", 1, "default", App.Version, null, null));
        using var connection = new SqliteConnection("Data Source=:memory:;Pooling=False");
        connection.Open();
        TableWriter.Write(connection, "empty", new TableBuilder("text", "number").Add("", 0).Build());
        connection.Texts("SELECT text FROM empty WHERE number = $1", 0);
    }
}
