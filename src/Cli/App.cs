using System.CommandLine;
using System.Text.Json.Nodes;
using Quadrat.Cli.Commands;
using Quadrat.Cli.Output;
using Quadrat.Core.Problems;
using Quadrat.Transform.Scripts;
using Quadrat.Workflow.Running;

namespace Quadrat.Cli;

/// <summary>The command line: parses it, runs one command, and turns any failure into a message and an exit code.</summary>
public static class App
{
    public static string Version { get; } = typeof(App).Assembly.GetName().Version!.ToString(3);

    public static int Run(IReadOnlyList<string> arguments, Terminal terminal, CancellationToken cancellation = default)
    {
        var folder = new Option<string>("-C")
        {
            Description = "The workspace [default: here or the nearest parent with pipelines/]",
            HelpName = "DIR",
            Recursive = true,
        };
        var json = new Option<bool>("--json") { Description = "Print one JSON object", Recursive = true };
        var permission = new Option<bool>(ScriptKind.PermissionOption)
        {
            Description = "Let script stages run their R or Python files",
            Recursive = true,
        };
        var root = new RootCommand(
            "Raw ecological field files to fitted models, projections and reports, redoing only what changed."
        )
        {
            folder,
            json,
            permission,
            new InitCommand(),
            new AddCommand(),
            new RunCommand(),
            new StatusCommand(),
            new GraphCommand(),
            new CheckCommand(),
            new HistoryCommand(),
            new DiffCommand(),
            new VerifyCommand(),
            new QueryCommand(),
            new ExportCommand(),
            new ArchiveCommand(),
            new GcCommand(),
            new WatchCommand(),
            new WorkerCommand(),
        };
        ExampleHelp.AddTo(root);

        // A name that starts with @ is a name, not a file of further arguments.
        var parsed = root.Parse(
            arguments.Count == 0 ? ["--help"] : arguments,
            new ParserConfiguration { ResponseFileTokenReplacer = null }
        );
        terminal = terminal with { WantsJson = parsed.Tokens.Any(token => token.Value == json.Name) };
        try
        {
            RejectWrongUsage(parsed);
            var allowsScripts =
                parsed.GetValue(permission) || Environment.GetEnvironmentVariable(ScriptKind.PermissionVariable) == "1";
            if (parsed.Action is null && parsed.CommandResult.Command is QuadratCommand command)
            {
                var call = new Invocation(parsed, parsed.GetValue(folder), allowsScripts, terminal, cancellation);
                return (int)command.Execute(call);
            }

            // What is left is the parser's own: the help and the version.
            var configuration = new InvocationConfiguration
            {
                Output = terminal.Out,
                Error = terminal.Error,
                ProcessTerminationTimeout = null,
            };
            return parsed.Invoke(configuration);
        }
        catch (Exception failure)
        {
            var exitCode = (int)QuadratException.ExitCodeOf(failure);
            terminal.Warn(FailureText.Summary(failure));
            terminal.Answer(() =>
                new JsonObject { ["error"] = FailureText.Summary(failure), ["exit_code"] = exitCode }.WithMistakesOf(failure)
            );
            return exitCode;
        }
    }

    private static void RejectWrongUsage(ParseResult parsed)
    {
        var command = parsed.CommandResult.Command;
        var help = command is RootCommand ? "quadrat --help" : $"quadrat {command.Name} --help";
        var words = command
            .Subcommands.Where(sub => !sub.Hidden)
            .Select(sub => sub.Name)
            .Concat(command.Options.Select(option => option.Name));

        // A mistyped flag would otherwise be taken for the name of a pipeline.
        var strayFlags = parsed
            .CommandResult.Tokens.Select(token => token.Value)
            .Where(word => word.StartsWith('-') && !word.Any(char.IsWhiteSpace));
        var stray = parsed.UnmatchedTokens.Concat(strayFlags).FirstOrDefault();
        var onlyAsksForHelp = parsed.Action is not null && parsed.Errors.Count == 0;
        if (stray is not null && !onlyAsksForHelp)
        {
            var nearest = Spelling.Nearest(stray, [.. words, "--json", ScriptKind.PermissionOption]);
            var hint = nearest is null ? "" : $" Did you mean \"{nearest}\"?";
            throw new PipelineException($"\"{stray}\" is not known here.{hint} See \"{help}\".");
        }

        if (parsed.Errors is [var first, ..])
        {
            throw new PipelineException($"{first.Message} See \"{help}\".");
        }
    }
}
