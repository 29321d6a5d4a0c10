using System.IO.Compression;
using Quadrat.Support;
using Quadrat.Workflow.Database;
using Quadrat.Workflow.Pipelines;
using Quadrat.Workflow.Storage;

namespace Quadrat.Cli.Tests.Formats;

/// <summary>
/// Each archive is the small study as a release left it after two censuses. They are never made again:
/// a release that changes a format adds its own.
/// </summary>
public class StoredWorkspaceTests
{
    public static TheoryData<int> Formats =>
        [.. Enumerable.Range(1, new[] { Store.Format, WorkspaceDatabase.Format, PipelineFile.Format }.Max())];

    [Theory]
    [MemberData(nameof(Formats))]
    public void A_workspace_from_an_earlier_release_opens_whole(int format)
    {
        using var workspace = new TestWorkspace();
        ZipFile.ExtractToDirectory(Repository.PathOf($"tests/Cli.Tests/Formats/format-{format}.zip"), workspace.Root);
        var (report, results) = (workspace.Read("reports/moss/report.html"), workspace.Results("moss"));

        Assert.Equal("n\n120\n", workspace.Quadrat("query", "SELECT count(*) AS n FROM moss_census").Output);
        Assert.Equal(30, (int)workspace.Quadrat("diff", "1", "2", "--json").Json["pipelines"]![0]!["rows"]![0]!["added"]!);

        workspace.Run();
        Assert.Superset(results.Keys.ToHashSet(), workspace.Results("moss").Keys.ToHashSet());
        workspace.Quadrat("history", "2", "--report");
        Assert.Equal(report, workspace.Read("reports/_runs/2/moss/report.html"));
    }
}
