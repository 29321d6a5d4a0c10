using Quadrat.Cli.Publishing;
using Quadrat.Cli.Reporting;
using Quadrat.Reports.Manuscript;

namespace Quadrat.Cli.Exporting;

/// <summary>Writes what a manuscript takes from a pipeline, so that its numbers follow the data.</summary>
internal static class ManuscriptExport
{
    public static void Write(OpenWorkspace open, ExportedState state, FolderUpdate update, Terminal terminal)
    {
        var (pipeline, entries) = open.Built(state.Pipeline, _ => true);
        var results = QuotedResults.Of(open.Store, pipeline, entries);
        var source = $"the pipeline {pipeline.Name} under the profile {pipeline.File.Profile}";
        var origin = $"The results of {source}, written by Quadrat {App.Version}.";
        var header = string.Join('\n', state.Notes.Prepend(origin));
        var manuscript = new ManuscriptFiles(pipeline.Name, results, new StoredReport(open.Store, state.Report!).Files(), header);
        foreach (var (name, bytes) in manuscript.Files)
        {
            update.Add(name, bytes);
        }

        foreach (var warning in manuscript.Warnings)
        {
            terminal.Warn($"{pipeline.Name}: {warning}");
        }

        if (results.Exists(result => result.IsUnreliable))
        {
            terminal.Warn($"{pipeline.Name}: some results are unreliable and carry a †. The report says why.");
        }
    }
}
