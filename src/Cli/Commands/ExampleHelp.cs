using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;

namespace Quadrat.Cli.Commands;

/// <summary>The standard help, followed by an example.</summary>
internal sealed class ExampleHelp(HelpAction standard) : SynchronousCommandLineAction
{
    private const string FirstSteps = "quadrat init my-study\n  quadrat run -C my-study";

    public override bool ClearsParseErrors => true;

    public static void AddTo(RootCommand root)
    {
        var help = root.Options.OfType<HelpOption>().Single();
        help.Action = new ExampleHelp((HelpAction)help.Action!);
    }

    public override int Invoke(ParseResult parseResult)
    {
        var exitCode = standard.Invoke(parseResult);
        var example = (parseResult.CommandResult.Command as QuadratCommand)?.Example ?? FirstSteps;
        parseResult.InvocationConfiguration.Output.WriteLine($"Example:\n  {example}");
        return exitCode;
    }
}
