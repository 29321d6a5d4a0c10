using System.Text;
using System.Text.Unicode;
using Quadrat.Cli.Setup;
using Quadrat.Core.Configuration;
using Quadrat.Core.Problems;
using Quadrat.Core.Stages;
using Quadrat.Ingest.Drafting;
using Quadrat.Ingest.Sources;
using Quadrat.Transform.Drafting;
using Quadrat.Transform.Scripts;
using Quadrat.Workflow;
using Quadrat.Workflow.Pipelines;
using Quadrat.Workflow.Storage;

namespace Quadrat.Cli.Adding;

/// <summary>
/// What <c>add</c> puts into a workspace. Nothing is written until the whole draft stands, and nothing there is changed.
/// </summary>
internal sealed class Addition
{
    private readonly IncomingFiles _incoming;
    private readonly Work _work;
    private readonly PipelineFile? _existing;

    public Addition(Workspace workspace, string pipeline, IEnumerable<string> paths, CancellationToken cancellation)
    {
        PipelineFile.RefuseDeviceName(workspace, pipeline);
        Workspace = workspace;
        Pipeline = pipeline;
        _work = new Work(cancellation: cancellation);
        _incoming = new IncomingFiles(workspace, pipeline, paths);
        _existing = File.Exists(PipelinePath) ? PipelineFile.Read(workspace, pipeline) : null;
        _existing?.Mistakes.ThrowIfAny();
    }

    public Workspace Workspace { get; }

    public string Pipeline { get; }

    public string PipelinePath => Path.Combine(Workspace.PipelinesFolder, $"{Pipeline}.toml");

    public bool IsNew => _existing is null;

    public IReadOnlyList<SourceDraft> Sources { get; private set; } = [];

    public ModelDraft? Model { get; private set; }

    /// <summary>
    /// The files that a stage of the pipeline names already, such as a census's next release, each with that stage.
    /// </summary>
    public IEnumerable<(InputFile File, string Stage)> AlreadyRead =>
        from file in _incoming.Files
        let stage = StageReading(file)
        where stage is not null && Model is null
        select (file, stage);

    /// <summary>The files that hold no row, and so are copied in but not read.</summary>
    public IEnumerable<InputFile> Empty => Unread.Where(file => !Sources.Any(source => source.Files.Contains(file.Name)));

    private IEnumerable<string> TakenNames => _existing?.Stages.Keys.AsEnumerable() ?? [];

    private IEnumerable<InputFile> Unread => _incoming.Files.Where(file => StageReading(file) is null);

    /// <summary>The table to ask questions about; null if the pipeline reads all the files already.</summary>
    public SourceDraft? LargestTable(DraftHints hints) =>
        SourceDrafts.Of(Unread, hints, TakenNames, _work).MaxBy(source => source.Table.RowCount);

    /// <param name="census">Null for no model.</param>
    public void Draft(CensusChoices? census)
    {
        // A model gets a reading of its own, since an older stage may lack its columns.
        Sources = SourceDrafts.Of(
            census is null ? Unread : _incoming.Files,
            census?.Hints ?? new DraftHints(),
            TakenNames,
            _work
        );
        if (census is not null)
        {
            var taken = TakenNames.Concat(Sources.Select(source => source.Name));
            var chosen = census.ChooseAmong(Sources);
            Model = new ModelDraft(chosen, census, taken, _work.Cancellation);
            foreach (var other in Sources.Where(source => source != chosen && census.MayBeIn(source)))
            {
                Model.Doubts.Add(
                    $"The model uses only {chosen.Name}. If {other.Name} is more of the same census, read both in one stage."
                );
            }
        }
    }

    public void Write()
    {
        var text = Sources.Count == 0 ? null : WholeFile();
        _incoming.CopyIn();
        if (text is not null)
        {
            AtomicFile.Write(PipelinePath, text);
        }

        if (IsNew)
        {
            GitRules.Write(Workspace);
        }
    }

    private static bool Reads(Setting stage, InputFile file)
    {
        var files = stage.Entries!.GetValueOrDefault("files");
        var kind = stage.Entries!.GetValueOrDefault("kind")?.Value;
        if (files is null || kind is ScriptKind.KindName)
        {
            return false;
        }

        var patterns = files.Items ?? [files];
        return new FileChoice([file], [.. patterns.Select(pattern => $"{pattern.Value}")]).Files.Count > 0;
    }

    private string? StageReading(InputFile file) =>
        _existing?.Stages.Keys.FirstOrDefault(stage => Reads(_existing.Stages[stage], file));

    private byte[] WholeFile()
    {
        var stages = string.Join('\n', Sources.Select(source => source.ToToml()).Append(Model?.ToToml()).OfType<string>());
        if (IsNew)
        {
            var top = new DraftSection(
                "",
                "Drafted by \"quadrat add\". The comments mark its guesses; check them, and edit freely."
            )
                .Add("format", PipelineFile.Format)
                .Add("title", Pipeline)
                .Add("headline", Model?.Headline is { } key ? new[] { key } : null);
            return Encoding.UTF8.GetBytes($"{top}\n{stages}");
        }

        var old = File.ReadAllBytes(PipelinePath);
        if (!Utf8.IsValid(old) && (old.Contains((byte)0) || !Ascii.IsValid(stages)))
        {
            throw new PipelineException(
                $"pipelines/{Pipeline}.toml is not saved as UTF-8, so it cannot be added to. Save it as UTF-8."
            );
        }

        var added = old is [.., (byte)'\n'] ? $"\n{stages}" : $"\n\n{stages}";
        if (old.Contains((byte)'\r'))
        {
            added = added.ReplaceLineEndings("\r\n");
        }

        byte[] whole = [.. old, .. Encoding.UTF8.GetBytes(added)];

        // Stages that were written as one inline table cannot be joined by more.
        TomlFile.Parse(Encoding.UTF8.GetString(whole).TrimStart('\uFEFF'), $"pipelines/{Pipeline}.toml, with the draft added,");
        return whole;
    }
}
