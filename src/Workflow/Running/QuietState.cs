using System.Text;
using Quadrat.Workflow.Planning;
using Quadrat.Workflow.Storage;

namespace Quadrat.Workflow.Running;

/// <summary>
/// Lets a run with nothing to do say so without planning. A clean run leaves a fingerprint of its request, its inputs'
/// content, and the sizes and times of its outputs and of the program. Any difference only means that planning decides.
/// </summary>
/// <param name="request">Whatever else decides what the run covers.</param>
/// <param name="pipelines">The pipelines whose inputs count.</param>
public sealed class QuietState(Workspace workspace, FileChecksums files, string request, IReadOnlyList<string> pipelines)
{
    private readonly string _path = Path.Combine(workspace.DerivedFolder, "quiet");
    private readonly string? _inputsAtStart = Inputs(workspace, files, pipelines);

    /// <summary>Every stage as cached, if nothing has changed since the same request last ended cleanly.</summary>
    public IReadOnlyList<JobOutcome>? Recall() =>
        File.Exists(_path) && File.ReadAllLines(_path) is [var fingerprint, .. var stages] && fingerprint == Fingerprint(stages)
            ?
            [
                .. stages
                    .Select(line => line.Split('/', 3))
                    .Select(parts => new JobOutcome(new Job(parts[0], parts[1], ""), JobStatus.Cached, parts[2])),
            ]
            : null;

    public void Remember(IReadOnlyList<JobOutcome> outcomes)
    {
        if (
            _inputsAtStart is not null
            && outcomes.All(outcome => outcome.Succeeded)
            && Inputs(workspace, files, pipelines) == _inputsAtStart
        )
        {
            string[] stages =
            [
                .. outcomes.Select(done => $"{done.Job.StageName}/{JobOutcome.Cached(done.Job, done.Entry!).Reason}"),
            ];
            AtomicFile.Write(_path, Encoding.UTF8.GetBytes(string.Join('\n', stages.Prepend(Fingerprint(stages)))));
        }
    }

    /// <summary>Raw files count as the stages' keys saw them. Pipeline files are in no key, so they are read afresh.</summary>
    private static string? Inputs(Workspace workspace, FileChecksums files, IReadOnlyList<string> pipelines)
    {
        try
        {
            var own = FolderListing
                .Files(workspace.PipelinesFolder)
                .Select(file => $"{file.FullName}  {Checksum.OfFile(file.FullName)}");
            var raw = pipelines.Select(workspace.RawFolder).SelectMany(FolderListing.Files);
            return Checksum.Of(own.Concat(raw.Select(file => $"{file.FullName}  {files.Of(file)}")));
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            // It may be a file that no stage uses; if not, that stage says what is wrong with it.
            return null;
        }
    }

    private string Fingerprint(string[] stages) =>
        Checksum.Of([
            request,
            _inputsAtStart ?? "",
            .. stages,
            FolderListing.SizesAndTimes(new DirectoryInfo(AppContext.BaseDirectory).EnumerateFiles("*.dll")),
            FolderListing.SizesAndTimes(
                new[] { workspace.ReportsFolder, workspace.StoreFolder }
                    .SelectMany(FolderListing.Files)
                    .Append(new FileInfo(workspace.DatabasePath))
                    .Append(new FileInfo(workspace.DatabasePath + "-wal"))
            ),
        ]);
}
