using System.Text.Json.Nodes;

namespace Quadrat.Cli.Tests;

public sealed record CommandResult(int ExitCode, string Output, string Errors)
{
    public JsonNode Json => JsonNode.Parse(Output)!;

    /// <summary>The names of the stages with a status, from the output of <c>--json</c>.</summary>
    public IReadOnlyList<string> Stages(string status) =>
        [
            .. Json["stages"]!
                .AsArray()
                .Where(stage => (string?)stage!["status"] == status)
                .Select(stage => (string)stage!["name"]!),
        ];

    /// <summary>Asserts the exit code, that the messages hold each phrase, and that no stack trace was shown.</summary>
    public CommandResult Expect(int exitCode, params string[] phrases)
    {
        var all = Output + Errors;
        Assert.True(ExitCode == exitCode, $"Exit code {ExitCode}, not {exitCode}:\n{all}");
        Assert.All(phrases, phrase =>
            Assert.True(all.Contains(phrase, StringComparison.Ordinal), $"\"{phrase}\" is not in:\n{all}")
        );
        Assert.DoesNotContain("   at ", all);
        return this;
    }
}
