using System.CommandLine;
using System.CommandLine.Parsing;
using Quadrat.Core.Problems;
using Quadrat.Workflow.Pipelines;

namespace Quadrat.Cli.Commands;

/// <summary>A command with the example that its help ends on.</summary>
internal abstract class QuadratCommand(string name, string description, string example) : Command(name, description)
{
    public string Example => example;

    public abstract ExitCode Execute(Invocation call);

    protected Argument<string[]> AddNames(string name, string description)
    {
        var argument = new Argument<string[]>(name) { Description = description, Arity = ArgumentArity.ZeroOrMore };
        Arguments.Add(argument);
        return argument;
    }

    protected Argument<string[]> AddPipelines() => AddNames("PIPELINE", "Pipelines by name [default: all]");

    protected Option<T> AddOption<T>(string name, string description, string? valueName = null)
    {
        var option = new Option<T>(name) { Description = description, HelpName = valueName };
        Options.Add(option);
        return option;
    }

    protected Option<int> AddCount(string name, string description, int fallback, string valueName = "N")
    {
        var option = AddOption<int>(name, description, valueName);
        option.DefaultValueFactory = _ => fallback;
        option.Validators.Add(given => RequireCounts(given, name));
        return option;
    }

    /// <summary>Says in plain words what the parser would say in terms of .NET's types.</summary>
    protected static void RequireCounts(SymbolResult given, string name)
    {
        if (given.Tokens.FirstOrDefault(token => !IsCount(token.Value)) is { } wrong)
        {
            given.AddError($"{name} takes a whole number of 1 or more, not \"{wrong.Value}\".");
        }
    }

    protected Option<string> AddProfile()
    {
        var option = AddOption<string>("--profile", "The settings to use; \"paper\" is the source studies' full scale", "NAME");
        option.DefaultValueFactory = _ => PipelineFile.DefaultProfile;
        return option;
    }

    protected Option<int> AddJobs() => AddCount("--jobs", "How many processors to use", Environment.ProcessorCount);

    private static bool IsCount(string word) => int.TryParse(word, out var count) && count > 0;
}
