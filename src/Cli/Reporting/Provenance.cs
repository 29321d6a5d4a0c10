using Quadrat.Core.Stages;
using Quadrat.Core.Tables;
using Quadrat.Reports;
using Quadrat.Workflow;
using Quadrat.Workflow.Planning;
using Quadrat.Workflow.Storage;

namespace Quadrat.Cli.Reporting;

/// <summary>Where a pipeline's raw files came from, and so whether its expected values apply.</summary>
internal sealed class Provenance(OpenWorkspace open, Pipeline pipeline)
{
    private readonly IReadOnlyDictionary<string, string> _samples = SampleLabel.Read(open.Workspace.RawFolder(pipeline.Name));
    private readonly IReadOnlyDictionary<string, string> _published = pipeline.File.Published?.Files
        ?? new Dictionary<string, string>();

    public IReadOnlyList<SourceFile> All => field ??= FilesOf(pipeline.Stages);

    /// <summary>Expected values hold for the published files: all of them, with no data of the user's own beside them.</summary>
    public bool IsAsPublished =>
        pipeline.File.Published is null
        || (
            _published.Values.All(checksum => All.Any(file => file.Sha256 == checksum))
            && All.All(file => file.Origin is DataOrigin.Published or DataOrigin.Simulated)
        );

    /// <summary>The raw files that the stages rest on, directly or not.</summary>
    public IReadOnlyList<SourceFile> FilesOf(IEnumerable<Job> stages) =>
        [
            .. stages
                .SelectMany(stage => stage.Upstream().Append(stage))
                .Distinct()
                .SelectMany(job => job.Files.Except(job.ConsultedFiles))
                .Distinct()
                .Where(file => file.Path.StartsWith("data/", StringComparison.Ordinal))
                .OrderBy(file => file.Path, StringComparer.Ordinal)
                .Select(Describe),
        ];

    /// <summary>Expected against rebuilt values, or null where there are none or they do not apply.</summary>
    public Table? Compare(IEnumerable<Entry> entries)
    {
        if (pipeline.File.Expectations.Count == 0 || !IsAsPublished)
        {
            return null;
        }

        var results = StoredResults.Read(open.Store, entries);
        var table = new TableBuilder("key", "label", "expected", "tolerance", "rebuilt", "verdict", "source", "note");
        foreach (var expected in pipeline.File.Expectations)
        {
            var rebuilt = results.GetValueOrDefault(expected.Key, StoredResults.Absent).Value;
            table.Add(
                expected.Key,
                expected.Label,
                expected.Value,
                expected.Tolerance,
                rebuilt,
                expected.Verdict(rebuilt),
                expected.Source,
                expected.Note
            );
        }

        return table.Build();
    }

    private SourceFile Describe(InputFile file)
    {
        var checksum = open.Files.Of(file);
        var origin =
            _published.Values.Contains(checksum) ? DataOrigin.Published
            : _samples.Values.Contains(checksum) ? DataOrigin.Simulated
            : _samples.ContainsKey(file.Name) ? DataOrigin.EditedSample
            : DataOrigin.Own;
        return new SourceFile(file.Path, checksum, origin);
    }
}
