using Quadrat.Cli.Reporting;
using Quadrat.Core.Problems;
using Quadrat.Workflow.Database;
using Quadrat.Workflow.Planning;
using Quadrat.Workflow.Storage;

namespace Quadrat.Cli.Publishing;

/// <summary>Holds what users read, the report and the database, against what the store has as current.</summary>
internal static class PublishedState
{
    /// <summary>What a run would put right for a pipeline even if none of these stages ran.</summary>
    /// <param name="current">The pipeline's stages that are up to date, with their entries.</param>
    public static IEnumerable<string> Faults(OpenWorkspace open, Pipeline pipeline, List<(Job Stage, Entry Entry)> current)
    {
        var report = current.FirstOrDefault(stage => stage.Stage.IsReport).Entry;
        var database = new DatabasePublisher(open.Database, open.Store, open.Log);
        var faults = new List<string?>();
        if (report is not null)
        {
            var folder = new ReportFolder(open, pipeline.Name);
            faults.Add(Ask(() => folder.WhyOutOfDate(report, pipeline.File.Profile)));
            if (!File.Exists(Path.Combine(open.Workspace.ReportsFolder, "index.html")))
            {
                faults.Add("reports/index.html is missing");
            }
        }

        faults.Add(Ask(() => database.WhyOutOfDate([.. current.Where(stage => !stage.Stage.IsReport)])));
        return faults.OfType<string>();
    }

    /// <summary>A damaged or locked file is a fault to report, not a reason to stop asking.</summary>
    private static string? Ask(Func<string?> question)
    {
        try
        {
            return question();
        }
        catch (QuadratException problem)
        {
            return problem.Message;
        }
    }
}
