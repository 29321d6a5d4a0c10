using System.CommandLine;
using Quadrat.Cli.Adding;
using Quadrat.Core.Problems;
using Quadrat.Transform.Drafting;
using Quadrat.Workflow;

namespace Quadrat.Cli.Commands;

/// <summary>Copies the user's own files into a workspace, and drafts the pipeline that reads and models them.</summary>
internal sealed class AddCommand : QuadratCommand
{
    private readonly Argument<string> _pipeline = new("PIPELINE") { Description = "The pipeline to make or add to" };
    private readonly Argument<string[]> _files = new("FILE")
    {
        Description = "Tables or workbooks",
        Arity = ArgumentArity.OneOrMore,
    };
    private readonly Option<string[]> _individual;
    private readonly Option<string[]> _site;
    private readonly Option<string?> _time;
    private readonly Option<string?> _size;
    private readonly Option<string?> _stage;
    private readonly Option<string?> _offspring;
    private readonly Option<string?> _alive;

    public AddCommand()
        : base(
            "add",
            "Copy your own files in and draft their pipeline, with a model if they are a census",
            "quadrat add sedge census.csv --individual plot,tag --time year --size height --offspring fruits"
        )
    {
        Arguments.Add(_pipeline);
        Arguments.Add(_files);
        _individual = AddOption<string[]>(
            "--individual",
            "The column that names an individual, or several with commas",
            "COLUMN"
        );
        _time = AddOption<string?>("--time", "The column with each census's year, number or date", "COLUMN");
        _size = AddOption<string?>("--size", "The column of sizes, for an integral projection model", "COLUMN");
        _stage = AddOption<string?>("--stage", "The column of stages, for a stage matrix", "COLUMN");
        _offspring = AddOption<string?>("--offspring", "The column that counts seeds, fruits, eggs or young", "COLUMN");
        _alive = AddOption<string?>("--alive", "The column that tells the living from the dead", "COLUMN");
        _site = AddOption<string[]>("--site", "The column of what is visited as a whole [default: guessed]", "COLUMN");
    }

    public override ExitCode Execute(Invocation call)
    {
        var name = call.Get(_pipeline);
        if (!Workspace.IsValidName(name))
        {
            throw new PipelineException(
                $"\"{name}\" cannot name a pipeline. Give a name of letters, digits, - and _ first, and the files after it."
            );
        }

        var addition = new Addition(FindWorkspace(call.Folder), name, call.Get(_files), call.Cancellation);
        addition.Draft(Choices(call, addition));
        addition.Write();
        AdditionDisplay.Show(call.Terminal, addition, call.Folder);
        return ExitCode.Done;
    }

    private static Workspace FindWorkspace(string? folder)
    {
        if (folder is "" || File.Exists(folder))
        {
            throw new PipelineException($"\"{folder}\" cannot be a folder. Choose another name for the workspace.");
        }

        try
        {
            return Workspace.Find(folder);
        }
        catch (PipelineException)
        {
            return new Workspace(folder ?? Environment.CurrentDirectory);
        }
    }

    /// <summary>Null if no model is wanted.</summary>
    private CensusChoices? Choices(Invocation call, Addition addition)
    {
        var given = new CensusChoices(CensusQuestions.Split(call.Get(_individual)), call.Get(_time) ?? "")
        {
            Size = call.Get(_size),
            Stage = call.Get(_stage),
            Offspring = call.Get(_offspring),
            Alive = call.Get(_alive),
            Site = CensusQuestions.Split(call.Get(_site)),
        };
        if (given is { Size: not null, Stage: not null })
        {
            throw new PipelineException("Give --size or --stage, not both. A model with both can be written from either draft.");
        }

        (string Option, bool IsGiven)[] needed =
        [
            ("--individual", given.Individual.Count > 0),
            ("--time", given.Time.Length > 0),
            ("--size or --stage", (given.Size ?? given.Stage) is not null),
        ];
        var lacking = needed.Where(need => !need.IsGiven).Select(need => need.Option).ToList();
        var wantsModel = lacking.Count < needed.Length || (given.Offspring ?? given.Alive) is not null || given.Site.Count > 0;
        if (lacking.Count == 0)
        {
            return given;
        }

        if (call.Terminal is { In: not null, WantsJson: false } && addition.LargestTable(given.Hints) is { } table)
        {
            var questions = new CensusQuestions(call.Terminal, table, call.Cancellation);
            return wantsModel || questions.WantsModel() ? questions.Complete(given) : null;
        }

        return wantsModel ? throw new PipelineException($"A model also needs {string.Join(" and ", lacking)}.") : null;
    }
}
