using Quadrat.Core.Problems;
using Quadrat.Core.Stages;

namespace Quadrat.Transform.Scripts;

/// <summary>Runs the user's R or Python file on declared tables, and takes back declared tables, results and figures.</summary>
public sealed class ScriptKind : IStageKind
{
    public const string KindName = "script";
    public const string PermissionOption = "--allow-scripts";
    public const string PermissionVariable = "QUADRAT_ALLOW_SCRIPTS";

    /// <summary>Whether the person who runs Quadrat lets scripts run. Nothing in a workspace may decide this.</summary>
    public bool IsAllowed { get; init; }

    public string Name => KindName;

    public StageAction Plan(IStagePlanner stage)
    {
        var script = new ScriptSettings(stage);
        var interpreter = script.Language is null ? null : Interpreter.Find(script.Language);
        stage.DependOn("the interpreter's version", interpreter?.Version ?? "none");
        stage.Gives([.. script.Tables, ScriptOutputs.FiguresTable, ScriptOutputs.PrintedTable]);
        if (script.Tables.Count > 0)
        {
            stage.Gives(StageOutput.Main);
        }

        return run =>
        {
            if (!IsAllowed)
            {
                throw new PipelineException(
                    $"{script.File.Path} was not run. A script can do anything that you can, so read it first. If you trust it, "
                        + $"add {PermissionOption} to the command or set the environment variable {PermissionVariable}=1."
                );
            }

            return Run(script, interpreter ?? throw new QuadratException(script.Language!.NotInstalled), run);
        };
    }

    private static StageOutput Run(ScriptSettings script, Interpreter interpreter, IStageRun run)
    {
        using var folder = new ScriptFolder(script, run);
        var ending = ScriptProcess.Run([interpreter.Path, folder.Runner], folder.Work, script.TimeLimit, run.Work.Cancellation);
        if (ending.ExitCode == 0)
        {
            return new ScriptOutputs(script, folder.Outputs).Collect(ending.Printed);
        }

        var how = ending.ExitCode is null
            ? $"was stopped after {script.TimeLimit.TotalSeconds:0.#} seconds. Raise time_limit if it needs longer"
            : $"failed with exit code {ending.ExitCode}";
        throw new QuadratException(string.Join("\n  ", [$"{script.File.Path} {how}.", .. ending.LastWords]));
    }
}
