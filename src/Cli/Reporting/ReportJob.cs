using Quadrat.Core.Configuration;
using Quadrat.Core.Problems;
using Quadrat.Core.Stages;
using Quadrat.Core.Tables;
using Quadrat.Reports;
using Quadrat.Workflow.History;
using Quadrat.Workflow.Planning;
using Quadrat.Workflow.Running;
using Quadrat.Workflow.Storage;

namespace Quadrat.Cli.Reporting;

/// <summary>The stage that every pipeline ends with. Its output is a <see cref="StoredReport"/>.</summary>
internal sealed class ReportJob(OpenWorkspace open, Pipeline pipeline)
{
    private const string FindingsOnly = "Ingest, cleaning and data checks only; nothing here is fitted.\n";

    private readonly Provenance _provenance = new(open, pipeline);

    public Job Plan()
    {
        var file = pipeline.File;
        var job = new Job(pipeline.Name, Job.ReportStage, Job.ReportStage) { LateFacts = LateFacts };
        job.Parts.AddRange(pipeline.Stages);
        job.Facts[CodeVersion.Label] = Checksum.Of([
            CodeVersion.Of(typeof(ReportBuilder).Assembly),
            $"{GetType().Module.ModuleVersionId}",
        ]);
        job.Facts["profile"] = file.Profile;
        job.Facts["title or seed"] = Checksum.Of([file.Title, $"{file.Seed}", file.Published?.Credit ?? "", .. file.Headline]);
        job.Facts["list of expected values"] = Checksum.Of(file.Expectations.Select(expected => expected.ToString()));
        job.Facts["order of stages"] = Checksum.Of(pipeline.Stages.Select(stage => stage.Name));
        job.Facts["what the stages read"] = Checksum.Of(pipeline.Stages.Select(KindAndInputs));
        job.Facts["wording of settings"] = Checksum.Of(
            pipeline.Stages.SelectMany(stage => TextSettings.Lines(file, stage.Stage))
        );
        var folder = open.Workspace.PipelineFolder(pipeline.Name);
        var template = open.Workspace.FileAt(folder, Path.Combine(folder, "report.md"));
        if (File.Exists(template.FullPath))
        {
            job.Files.Add(template);
        }

        job.Action = inputs => Build(EntriesByStage(inputs), job.Files.Count > 0 ? PipelineText.Read(template.FullPath) : null);
        return job;
    }

    /// <summary>A report of the data checks alone.</summary>
    /// <param name="stopped">Stages that bad data stopped before they had any table to show.</param>
    public IReadOnlyDictionary<string, byte[]> BuildFindings(
        IReadOnlyDictionary<string, Entry> entries,
        IReadOnlyList<(Job Stage, IReadOnlyList<Finding> Findings)> stopped
    )
    {
        var request = Request(entries, FindingsOnly);
        var bare = stopped.Select(failed => new ReportStage(
            failed.Stage.Stage,
            "",
            new Dictionary<string, Lazy<Table>> { [StageOutput.FindingsTable] = new(Finding.ToTable(failed.Findings)) },
            [],
            []
        ));
        return ReportBuilder.Build(
            request with
            {
                Title = $"Data check: {request.Title}",
                Stages = [.. bare, .. request.Stages],
            }
        );
    }

    /// <summary>These decide a stage's section, and whether it is marked as simulated or unreliable.</summary>
    private static string KindAndInputs(Job stage)
    {
        var tables = stage.WithPieces.SelectMany(job => job.Tables).Select(table => table.Source.Stage);
        var files = stage.WithPieces.SelectMany(job => job.Files).Select(file => file.Path);
        return string.Join('\n', tables.Union(files).Prepend(stage.Kind));
    }

    private static Dictionary<string, Entry> EntriesByStage(JobInputs inputs) =>
        inputs.Job.Parts.ToDictionary(stage => stage.Stage, stage => inputs.Entries[stage.Name]);

    private Dictionary<string, string> LateFacts(JobInputs inputs) =>
        new()
        {
            ["list of raw files"] = Checksum.Of(_provenance.All.Select(file => $"{file} {_provenance.IsAsPublished}")),
            ["list of skipped stages"] = string.Join(' ', inputs.Entries.Keys.Where(name => inputs.Entries[name].Skipped)),
            ["run to compare with"] = Baseline(EntriesByStage(inputs))?.Digest() ?? "",
        };

    private Snapshot? Baseline(Dictionary<string, Entry> entries) => open.Log.Baseline(pipeline.Name, Snapshot.DigestOf(entries));

    private StageOutput Build(Dictionary<string, Entry> entries, string? template)
    {
        var request = Request(entries, template) with
        {
            Comparisons = _provenance.Compare(entries.Values),
            Changes = Changes(entries),
        };
        var files = ReportBuilder.Build(request);
        return StoredReport.ToOutput(files, _provenance.All, pipeline.File.Published?.Credit ?? "");
    }

    /// <summary>Null if there is no earlier state, or its tables have been freed.</summary>
    private ReportChanges? Changes(Dictionary<string, Entry> entries)
    {
        var past = Baseline(entries);
        if (past is null || !past.Stages.Values.All(open.Store.Holds))
        {
            return null;
        }

        var diff = new SnapshotDiff(open.Store, past.Stages, entries);
        return new ReportChanges(diff.Rows(), diff.Results(pipeline.File.Headline));
    }

    private ReportStage Describe(Job stage, Entry entry)
    {
        var tables = entry.Tables.ToDictionary(table => table.Name, table => new Lazy<Table>(() => open.Store.Read(table)));
        var upstream = pipeline.Stages.Where(stage.Upstream().Contains).Select(earlier => earlier.Stage);
        return new ReportStage(stage.Stage, stage.Kind, tables, [.. upstream], _provenance.FilesOf([stage]))
        {
            Settings = TextSettings.Of(pipeline.File, stage.Stage),
        };
    }

    private ReportRequest Request(IReadOnlyDictionary<string, Entry> entries, string? template)
    {
        var file = pipeline.File;
        var built = pipeline.Stages.Where(stage => entries.GetValueOrDefault(stage.Stage) is { Skipped: false });
        var stages = built.Select(stage => Describe(stage, entries[stage.Stage]));
        return new ReportRequest(
            file.Name,
            file.Title,
            template,
            [.. stages],
            _provenance.All,
            file.Published?.Credit ?? "",
            file.Seed,
            file.Profile,
            App.Version,
            Comparisons: null,
            Changes: null
        );
    }
}
