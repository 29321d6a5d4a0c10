using Microsoft.Data.Sqlite;
using Quadrat.Core.Problems;
using Quadrat.Sqlite;
using Quadrat.Workflow.History;

namespace Quadrat.Workflow.Database;

/// <summary>Repeats the record of runs in the database.</summary>
internal static class RunTables
{
    public static void AddMissing(SqliteConnection connection, RunLog log)
    {
        var shown = connection.Texts("SELECT run FROM quadrat_runs").Select(int.Parse);
        var missingOldestFirst = log.Ids.Except(shown).Reverse();
        foreach (var run in missingOldestFirst.Select(log.Find).OfType<RunRecord>())
        {
            var started = $"{run.Started.UtcDateTime:s}Z";
            object[] summary = [run.Id, started, run.Seconds, run.Command, run.Profile, run.Version, run.ExitCode];
            connection.Execute("INSERT INTO quadrat_runs VALUES ($1, $2, $3, $4, $5, $6, $7)", summary);
            foreach (var stage in run.Stages)
            {
                object[] outcome = [run.Id, stage.Name, stage.Status.Word(), stage.Seconds, stage.Reason];
                connection.Execute("INSERT INTO quadrat_run_stages VALUES ($1, $2, $3, $4, $5)", outcome);
            }
        }
    }
}
