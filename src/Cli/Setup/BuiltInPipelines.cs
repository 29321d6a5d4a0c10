using Quadrat.Cli.Archives;
using Quadrat.Core.Problems;

namespace Quadrat.Cli.Setup;

/// <summary>The pipelines and sample data that ship inside the tool.</summary>
internal static class BuiltInPipelines
{
    // A build on Windows names resources with backslashes.
    private static readonly Dictionary<string, string> Resources = typeof(BuiltInPipelines)
        .Assembly.GetManifestResourceNames()
        .ToDictionary(name => name.Replace('\\', '/'));

    public static IReadOnlyList<string> Names { get; } =
    [
        .. Resources
            .Keys.Where(path => path.Split('/') is ["pipelines", _] && path.EndsWith(".toml", StringComparison.Ordinal))
            .Select(path => Path.GetFileNameWithoutExtension(path))
            .Order(StringComparer.Ordinal),
    ];

    /// <summary>A pipeline's files and sample by their paths in a workspace.</summary>
    public static Dictionary<string, byte[]> FilesOf(string name)
    {
        if (!Names.Contains(name))
        {
            throw new PipelineException($"There is no built-in pipeline \"{name}\". {Spelling.Suggest(name, Names)}");
        }

        return Resources.Keys.Where(path => PipelineInputs.Include(path, name)).ToDictionary(path => path, Read);
    }

    private static byte[] Read(string path)
    {
        using var stream = typeof(BuiltInPipelines).Assembly.GetManifestResourceStream(Resources[path])!;
        var bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        return bytes;
    }
}
