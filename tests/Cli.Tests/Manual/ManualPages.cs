using System.Text.RegularExpressions;
using Quadrat.Support;

namespace Quadrat.Cli.Tests.Manual;

/// <summary>The README and the pages under <c>docs/</c>.</summary>
internal static class ManualPages
{
    public static IEnumerable<string> All =>
        Directory
            .GetFiles(Repository.PathOf("docs"), "*.md", SearchOption.AllDirectories)
            .Select(path => Repository.Workspace.Relative(path))
            .Append("README.md")
            .Order(StringComparer.Ordinal);

    public static string Text(string page) => File.ReadAllText(Repository.PathOf(page));

    public static TheoryData<string> With(string language) => [.. All.Where(page => Blocks(page, language).Any())];

    public static IEnumerable<string> Blocks(string page, string language) =>
        Regex
            .Matches(Text(page), $"^```{language}\n(.*?)^```", RegexOptions.Multiline | RegexOptions.Singleline)
            .Select(block => block.Groups[1].Value);
}
