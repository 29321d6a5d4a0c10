using System.Reflection;

namespace Quadrat.Reports;

/// <summary>The files of the <c>Templates</c> folder and the kinds' sections, by file name.</summary>
internal static class EmbeddedTemplates
{
    private static readonly Assembly Assembly = typeof(EmbeddedTemplates).Assembly;

    private static readonly Dictionary<string, string> Resources = Assembly
        .GetManifestResourceNames()
        .ToDictionary(name => name.Replace('\\', '/'));

    public static IEnumerable<string> Paths => Resources.Keys;

    public static string Read(string path)
    {
        using var reader = new StreamReader(Assembly.GetManifestResourceStream(Resources[path])!);
        return reader.ReadToEnd().ReplaceLineEndings("\n");
    }
}
