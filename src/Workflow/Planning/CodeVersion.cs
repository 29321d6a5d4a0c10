using System.Collections.Concurrent;
using System.Reflection;
using Quadrat.Workflow.Storage;

namespace Quadrat.Workflow.Planning;

/// <summary>Fingerprints the code behind a stage, so that a mended sampler refits and an edited report does not.</summary>
public static class CodeVersion
{
    public const string Label = "code";

    private static readonly ConcurrentDictionary<Assembly, string> Known = [];

    /// <summary>
    /// A deterministic build derives an assembly's module id from its content. Libraries count by version,
    /// which spares loading them.
    /// </summary>
    public static string Of(Assembly assembly) =>
        Known.GetOrAdd(assembly, static assembly =>
            Checksum.Of(
                assembly
                    .GetReferencedAssemblies()
                    .Select(name =>
                        name.Name!.StartsWith("Quadrat.", StringComparison.Ordinal) ? Of(Assembly.Load(name)) : name.FullName
                    )
                    .Append($"{assembly.ManifestModule.ModuleVersionId}")
            )
        );
}
