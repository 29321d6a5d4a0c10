using System.Text.Json;
using Quadrat.Support;

namespace Quadrat.Cli.Tests;

/// <summary>A temporary workspace in which tests run the command line as a user would, within this process.</summary>
public class TestWorkspace : TemporaryFolder
{
    /// <summary>A workspace as <c>quadrat init</c> makes it, on the sample.</summary>
    public static TestWorkspace OnSample(params string[] pipelines) => Initialised(pipelines);

    /// <summary>The same on the published data; the test is skipped without it.</summary>
    public static TestWorkspace OnPublished(params string[] pipelines) =>
        Initialised([.. pipelines, "--published", "--from", PublishedData.Folder]);

    /// <summary>Runs a command in the workspace, whatever its exit code.</summary>
    public CommandResult Try(params string[] arguments)
    {
        using StringWriter output = new(),
            errors = new();
        var exitCode = Task.Run(() => App.Run([.. arguments, "-C", Root], new Terminal(output, errors))).Result;
        return new CommandResult(exitCode, output.ToString(), errors.ToString());
    }

    /// <summary>Runs a command that must succeed.</summary>
    public CommandResult Quadrat(params string[] arguments) => Try(arguments).Expect(0);

    /// <summary>Runs the named pipelines or stages and returns the names of the stages that were not cached.</summary>
    public IReadOnlyList<string> Run(params string[] names) => Quadrat(["run", "--json", .. names]).Stages("ran");

    /// <summary>A pipeline's <c>results.json</c>, with NaN for null.</summary>
    public IReadOnlyDictionary<string, double> Results(string pipeline) =>
        JsonSerializer
            .Deserialize<Dictionary<string, double?>>(Read($"reports/{pipeline}/results.json"))!
            .ToDictionary(result => result.Key, result => result.Value ?? double.NaN);

    /// <summary>The rows of a query on the database, as lines of CSV.</summary>
    public string[] Rows(string sql) => Quadrat("query", sql).Output.Split('\n')[1..^1];

    /// <summary>The checksum of every file under a folder, by name.</summary>
    public SortedDictionary<string, string> Checksums(string folder) =>
        new(
            Directory
                .EnumerateFiles(PathOf(folder), "*", SearchOption.AllDirectories)
                .ToDictionary(path => Path.GetRelativePath(Root, path), Workflow.Storage.Checksum.OfFile),
            StringComparer.Ordinal
        );

    private static TestWorkspace Initialised(string[] arguments)
    {
        var workspace = new TestWorkspace();
        workspace.Quadrat(["init", ".", .. arguments]);
        return workspace;
    }
}
