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
    public static string Of(Assembly assembly) => Known.GetOrAdd(assembly, Fingerprint);

    private static string Fingerprint(Assembly assembly)
    {
        var references = assembly.GetReferencedAssemblies().Select(OfReference);
        return Checksum.Of([.. references, $"{assembly.ManifestModule.ModuleVersionId}"]);
    }

    private static string OfReference(AssemblyName name)
    {
        var isOwn = name.Name!.StartsWith("Quadrat.", StringComparison.Ordinal);
        return isOwn ? Of(Assembly.Load(name)) : name.FullName;
    }
}
