using System.Text.RegularExpressions;
using Quadrat.Support;

namespace Quadrat.Cli.Tests.Manual;

public partial class ManualTests
{
    public static TheoryData<string> Pages => [.. ManualPages.All];

    public static TheoryData<string> PagesWithSettings => ManualPages.With("toml");

    public static TheoryData<string> PagesWithSessions => ManualPages.With("console");

    /// <summary>An example may name stages and files that it does not show; nothing else may be wrong with it.</summary>
    [Theory]
    [MemberData(nameof(PagesWithSettings))]
    public void Every_example_of_a_pipeline_file_is_valid(string page)
    {
        foreach (var toml in ManualPages.Blocks(page, "toml").Where(block => block.Contains("kind = ", StringComparison.Ordinal)))
        {
            using var workspace = new TestWorkspace();
            workspace.Write("pipelines/example.toml", toml);
            var mistakes = workspace.Try("graph").Errors.Split('\n', StringSplitOptions.RemoveEmptyEntries);
            Assert.All(mistakes, mistake => Assert.Matches(NamesSomethingNotShown, mistake));
        }
    }

    /// <summary>Each line after a command must be in its output, where … stands for any text. One that may fail ends in "# exits with N".</summary>
    [Theory]
    [Trait("Category", "System")]
    [MemberData(nameof(PagesWithSessions))]
    public void Every_terminal_session_goes_as_shown(string page)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "The sessions are for a POSIX shell.");
        using var folder = new TemporaryFolder();
        folder.CopyFrom(Repository.PathOf("examples"), "examples");
        var here = folder.Root;
        var define = $"quadrat() {{ {string.Join(' ', ChildProcess.QuadratWords.Select(word => $"'{word}'"))} \"$@\"; }}";
        foreach (var step in ManualPages.Blocks(page, "console").SelectMany(block => Prompt.Split(block).Skip(1)))
        {
            var lines = step.Split('\n', StringSplitOptions.RemoveEmptyEntries);
            var exitCode = lines[0].Split("# exits with ") is [_, var code] ? int.Parse(code) : 0;
            var result = ChildProcess.Run(here, "sh", "-c", $"{define}; {lines[0]}").Expect(exitCode);
            here = lines[0].Split(' ') is ["cd", var into] ? Path.Combine(here, into) : here;
            var shown = Spaces.Replace(result.Output + result.Errors, " ");
            Assert.All(lines.Skip(1), line =>
                Assert.Matches(string.Join(".*", Spaces.Replace(line.Trim(), " ").Split('…').Select(Regex.Escape)), shown)
            );
        }
    }

    [Theory]
    [MemberData(nameof(Pages))]
    public void Every_link_leads_somewhere(string page) => Assert.All(LocalLink.Matches(ManualPages.Text(page)), link =>
        {
            var target =
                link.Groups["path"].Length == 0 ? page : Path.Combine(Path.GetDirectoryName(page)!, link.Groups["path"].Value);
            Assert.True(Path.Exists(Repository.PathOf(target)), $"{target} does not exist.");
            if (link.Groups["heading"].Success)
            {
                var headings = ManualPages.Text(target).Split('\n').Where(line => line.StartsWith('#'));
                Assert.Contains(
                    link.Groups["heading"].Value,
                    headings.Select(line => Punctuation.Replace(line, "").Trim().ToLowerInvariant().Replace(' ', '-'))
                );
            }
        });

    [Fact]
    public void Every_kind_of_stage_is_listed() =>
        Assert.All(StageKinds.All, kind => Assert.Contains($"`{kind.Name}`", ManualPages.Text("docs/pipeline-file.md")));

    [GeneratedRegex("There is no stage|does not exist")]
    private static partial Regex NamesSomethingNotShown { get; }

    [GeneratedRegex(@"^\$ ", RegexOptions.Multiline)]
    private static partial Regex Prompt { get; }

    [GeneratedRegex(" +")]
    private static partial Regex Spaces { get; }

    [GeneratedRegex(@"\]\((?!\w+:)(?<path>[^)#\s]*)(#(?<heading>[^)]+))?\)")]
    private static partial Regex LocalLink { get; }

    [GeneratedRegex(@"[^\w\- ]")]
    private static partial Regex Punctuation { get; }
}
