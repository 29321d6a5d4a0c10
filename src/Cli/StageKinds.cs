using Quadrat.Core.Stages;
using Quadrat.Transform.Scripts;

namespace Quadrat.Cli;

/// <summary>Every <c>kind</c> that a pipeline file may name: each public <see cref="IStageKind"/> of these projects.</summary>
public static class StageKinds
{
    private static readonly string[] Projects = ["Ingest", "Transform", "Statistics", "Analyses"];

    public static IReadOnlyList<IStageKind> All { get; } =
    [
        .. Projects
            .SelectMany(project => System.Reflection.Assembly.Load($"Quadrat.{project}").GetExportedTypes())
            .Where(type => type is { IsAbstract: false } && type.IsAssignableTo(typeof(IStageKind)))
            .Select(type => (IStageKind)Activator.CreateInstance(type)!),
    ];

    /// <summary>The same kinds, with the user's permission for scripts if it was given.</summary>
    public static IReadOnlyList<IStageKind> For(bool allowsScripts) =>
        [.. All.Select(kind => kind is ScriptKind ? new ScriptKind { IsAllowed = allowsScripts } : kind)];
}
