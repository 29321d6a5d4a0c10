using System.Text;
using Quadrat.Cli.Reporting;
using Quadrat.Core.Problems;
using Quadrat.Reports;
using Quadrat.Workflow.History;
using Quadrat.Workflow.Storage;

namespace Quadrat.Cli.Exporting;

/// <summary>One stage of an <see cref="ExportedState"/>.</summary>
/// <param name="IsData">Whether it ingests, cleans or checks data, with nothing fitted upstream.</param>
/// <param name="Entry">Null if the stage is out of date.</param>
internal sealed record ExportedStage(string Name, string Kind, bool IsData, Entry? Entry);

/// <summary>A pipeline's outputs to hand on, as they are now or as a past run left them.</summary>
/// <param name="Notes">What a reader must know of where the data came from.</param>
/// <param name="Report">Null if the report is out of date.</param>
internal sealed record ExportedState(
    string Pipeline,
    string Title,
    IReadOnlyList<string> Notes,
    IReadOnlyList<SourceFile> Sources,
    IReadOnlyList<ExportedStage> Stages,
    Entry? Report
)
{
    /// <exception cref="QuadratException">A data stage is out of date.</exception>
    public static ExportedState Current(OpenWorkspace open, string name)
    {
        var (pipeline, entries) = open.Built(name, stage => stage.PreparesData);
        var sources = new Provenance(open, pipeline).All;
        var stages =
            from stage in pipeline.Stages
            where !stage.IsReport
            select new ExportedStage(stage.Stage, stage.Kind, stage.PreparesData, entries.GetValueOrDefault(stage.Stage));
        var notes = NotesOn(sources, pipeline.File.Published?.Credit ?? "");
        var report = entries.GetValueOrDefault(Workflow.Planning.Job.ReportStage);
        return new ExportedState(name, pipeline.File.Title, notes, sources, [.. stages], report);
    }

    /// <summary>Reads nothing but the store, since the pipeline's files may have changed or gone since.</summary>
    public static ExportedState Past(Store store, RunRecord run, Snapshot snapshot)
    {
        if (!snapshot.Entries().All(store.Holds))
        {
            throw new QuadratException(
                $"\"quadrat gc\" has freed the tables of run {run.Id}. \"quadrat history\" shows which runs are kept."
            );
        }

        var report = new StoredReport(store, snapshot.Report);
        var summary = ReportSummary.Parse(Encoding.UTF8.GetString(report.Files()[ReportSummary.FileName]))!;
        var sources = report.Sources();
        var notes = sources is null ? [$"Source: {summary.Data}."] : NotesOn(sources.Files, sources.Credit);
        notes.Add($"The tables of run {run.Id}, made by Quadrat {run.Version} on {run.Started.UtcDateTime:yyyy-MM-dd}.");
        var stages =
            from stage in snapshot.Stages
            select new ExportedStage(stage.Key, snapshot.KindOf(stage.Key), IsData(snapshot, stage.Key), stage.Value);
        return new ExportedState(snapshot.Pipeline, summary.Title, notes, sources?.Files ?? [], [.. stages], snapshot.Report);
    }

    private static bool IsData(Snapshot snapshot, string stage) =>
        StageKinds.All.Any(kind => kind.Name == snapshot.KindOf(stage) && kind.PreparesData)
        && snapshot.StagesReadBy(stage).All(source => IsData(snapshot, source));

    private static List<string> NotesOn(IReadOnlyList<SourceFile> sources, string credit)
    {
        var notes = new List<string>();
        if (sources.Any(Origins.IsSimulated))
        {
            notes.Add("Made from simulated data, in whole or in part.");
        }

        if (credit.Length > 0 && sources.Any(file => file.Origin == DataOrigin.Published))
        {
            notes.Add(credit);
        }

        return notes;
    }
}
