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
    private readonly string _path = PathIn(workspace);
    private readonly string? _inputsAtStart = Inputs(workspace, files, pipelines);

    /// <summary>A quick guess, by times alone, at whether a pipeline has changed since the last clean run.</summary>
    public static bool SeemsEdited(Workspace workspace)
    {
        var lastCleanRun = File.GetLastWriteTimeUtc(PathIn(workspace));
        return FolderListing.Files(workspace.PipelinesFolder).Any(file => file.LastWriteTimeUtc > lastCleanRun);
    }

    /// <summary>Every stage as cached, if nothing has changed since the same request last ended cleanly.</summary>
    public IReadOnlyList<JobOutcome>? Recall()
    {
        var lines = File.Exists(_path) ? File.ReadAllLines(_path) : [];

        // After an edit the first line differs, and the outputs need not be listed.
        if (lines.Length < 2 || lines[0] != _inputsAtStart)
        {
            return null;
        }

        var stages = lines[2..];
        return lines[1] == Fingerprint(stages) ? [.. stages.Select(FromLine)] : null;
    }

    /// <summary>Leaves the fingerprint, unless a stage failed or an input changed during the run.</summary>
    public void Remember(IReadOnlyList<JobOutcome> outcomes)
    {
        var isClean = outcomes.All(outcome => outcome.Succeeded);
        if (!isClean || _inputsAtStart is null || Inputs(workspace, files, pipelines) != _inputsAtStart)
        {
            return;
        }

        var stages = outcomes.Select(ToLine).ToArray();
        var text = string.Join('\n', [_inputsAtStart, Fingerprint(stages), .. stages]);
        AtomicFile.Write(_path, Encoding.UTF8.GetBytes(text));
    }

    private static string PathIn(Workspace workspace) => Path.Combine(workspace.DerivedFolder, "quiet");

    /// <summary>A stage's line is <c>pipeline/stage/reason</c>.</summary>
    private static string ToLine(JobOutcome outcome)
    {
        var asCached = JobOutcome.Cached(outcome.Job, outcome.Entry!);
        return $"{outcome.Job.StageName}/{asCached.Reason}";
    }

    private static JobOutcome FromLine(string line)
    {
        var parts = line.Split('/', 3);
        var job = new Job(pipeline: parts[0], stage: parts[1], kind: "");
        return new JobOutcome(job, JobStatus.Cached, Reason: parts[2]);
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

    private string Fingerprint(string[] stages)
    {
        // A self-contained build has hundreds of other libraries, which change only together with Quadrat's own.
        var anyCase = new EnumerationOptions { MatchCasing = MatchCasing.CaseInsensitive };
        var program = new DirectoryInfo(AppContext.BaseDirectory).EnumerateFiles("quadrat*.dll", anyCase);
        FileInfo[] outputs =
        [
            .. FolderListing.Files(workspace.ReportsFolder),
            .. FolderListing.Files(workspace.StoreFolder),
            new(workspace.DatabasePath),
            new(workspace.DatabasePath + "-wal"),
        ];
        return Checksum.Of([
            request,
            _inputsAtStart ?? "",
            .. stages,
            FolderListing.SizesAndTimes(program),
            FolderListing.SizesAndTimes(outputs),
        ]);
    }
}
