using System.CommandLine;
using Quadrat.Workflow;

namespace Quadrat.Cli.Commands;

/// <summary>One call of a command: its arguments and its surroundings.</summary>
/// <param name="Folder">The value of <c>-C</c>.</param>
internal sealed record Invocation(
    ParseResult Parsed,
    string? Folder,
    bool AllowsScripts,
    Terminal Terminal,
    CancellationToken Cancellation
)
{
    public OpenWorkspace Open() => new(Workspace.Find(Folder)) { AllowsScripts = AllowsScripts };

    public T Get<T>(Option<T> option) => Parsed.GetValue(option)!;

    public T Get<T>(Argument<T> argument) => Parsed.GetValue(argument)!;
}
