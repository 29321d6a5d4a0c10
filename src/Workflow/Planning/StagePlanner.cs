using Quadrat.Core.Configuration;
using Quadrat.Core.Problems;
using Quadrat.Core.Stages;
using Quadrat.Workflow.Storage;

namespace Quadrat.Workflow.Planning;

/// <summary>Records on a job what its kind declares.</summary>
internal sealed class StagePlanner(PipelinePlanner pipeline, Job job, Settings settings) : IStagePlanner
{
    private const string BorrowedPrefix = "settings of ";

    public string Pipeline => job.Pipeline;

    public string Name => job.Stage;

    public Settings Settings => settings;

    public IReadOnlyDictionary<string, string> StageKinds => pipeline.StageKinds;

    public IReadOnlyList<InputFile> RawFiles => pipeline.RawFiles;

    private string Folder => pipeline.Workspace.PipelineFolder(Pipeline);

    public TableInput Table(string reference, Settings settings, string key, TableView? view = null)
    {
        var names = reference.Split('.', 2);
        var input = new TableInput(names[0], names.ElementAtOrDefault(1) ?? StageOutput.Main, view);
        if (pipeline.Stages.TryGetValue(input.Stage, out var source))
        {
            var isKnownByContent = settings == Settings && pipeline.IsKnownByContent(job, key);
            job.Tables.Add(new DeclaredTable(input, source, settings, key, isKnownByContent));
        }
        else
        {
            settings.Reject(key, $"There is no stage \"{input.Stage}\". {Spelling.Suggest(input.Stage, pipeline.Stages.Keys)}");
        }

        return input;
    }

    public void Gives(params IEnumerable<string> tables) => job.Outputs.Add(tables);

    public InputFile Use(InputFile file)
    {
        if (!job.Files.Contains(file))
        {
            job.Files.Add(file);
        }

        return file;
    }

    public InputFile Consult(InputFile file)
    {
        job.ConsultedFiles.Add(file);
        return Use(file);
    }

    public void DependOn(string label, string value) =>
        job.Facts[label] = job.Facts.TryGetValue(label, out var earlier) ? $"{earlier}\n{value}" : value;

    public InputFile? OptionalPipelineFile(string name)
    {
        var path = Workspace.Inside(Folder, name);
        return File.Exists(path) ? Use(pipeline.Workspace.FileAt(Folder, path)) : null;
    }

    public InputFile? PipelineFile(string name, Settings settings, string key)
    {
        if (OptionalPipelineFile(name) is { } found)
        {
            return found;
        }

        var present = FolderListing.Files(Folder).Select(file => pipeline.Workspace.FileAt(Folder, file.FullName).Name).Order();
        settings.Reject(
            key,
            Workspace.Inside(Folder, name) is null
                ? $"\"{name}\" is not inside pipelines/{Pipeline}/. Put the file there."
                : $"pipelines/{Pipeline}/{name} does not exist. {Spelling.Suggest(name, present)}"
        );
        return null;
    }

    public PieceInput Piece(string name, Func<IInputPlanner, StageAction> plan)
    {
        job.Parts.Add(PlanPiece(name, plan));
        return new PieceInput(name);
    }

    public void Precheck(Func<IInputPlanner, Action<IStageRun>> plan)
    {
        var precheck = PlanPiece($"precheck {job.Prechecks.Count + 1}", inputs =>
        {
            var check = plan(inputs);
            return run =>
            {
                check(run);
                return new StageOutput();
            };
        });
        precheck.PreparesData = true;
        job.Prechecks.Add(precheck);
    }

    public Settings? SettingsOf(string stage)
    {
        if (!pipeline.File.Stages.TryGetValue(stage, out var section))
        {
            return null;
        }

        job.Facts[BorrowedPrefix + stage] = section.ToString();

        // That stage reports its own mistakes.
        return new Settings(section, $"stage.{stage}", new Mistakes(pipeline.File.Mistakes.File));
    }

    /// <summary>A piece may use whatever its stage read of other stages' settings, so those are in its key too.</summary>
    public void ShareBorrowedSettings()
    {
        var borrowed = job.Facts.Where(fact => fact.Key.StartsWith(BorrowedPrefix, StringComparison.Ordinal)).ToList();
        foreach (var piece in job.Prechecks.Concat(job.Pieces))
        {
            foreach (var (label, value) in borrowed)
            {
                piece.Facts[label] = value;
            }
        }
    }

    private Job PlanPiece(string name, Func<IInputPlanner, StageAction> plan)
    {
        var piece = pipeline.NewJob(job.Stage, name);
        piece.Owner = job;
        piece.PreparesData = job.PreparesData;
        piece.Resources = job.Resources;
        var action = plan(new StagePlanner(pipeline, piece, settings));
        piece.Action = inputs => action(inputs);
        if (job.Condition is { } condition)
        {
            piece.Condition = condition;
            piece.Tables.Add(condition);
        }

        return piece;
    }
}
