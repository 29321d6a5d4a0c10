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

    /// <summary>Release 0.1.0 made this one: two runs of a study with a rule and a fit, then an export.</summary>
    [Fact]
    public void A_released_workspace_keeps_its_history_result_keys_tables_and_columns()
    {
        const string Runs = """
            SELECT r.*, stage, status, reason FROM quadrat_runs AS r JOIN quadrat_run_stages USING (run)
            WHERE run <= 2 ORDER BY run, stage
            """;
        const string Columns = """
            SELECT t.name AS owner, c.name, c.type FROM sqlite_schema AS t, pragma_table_info(t.name) AS c WHERE t.type = 'table'
            """;
        using var workspace = new TestWorkspace();
        ZipFile.ExtractToDirectory(Repository.PathOf("tests/Cli.Tests/Formats/release-0.1.0.zip"), workspace.Root);
        var runs = workspace.Rows(Runs);
        var columns = workspace.Rows(Columns).ToHashSet();
        var keys = workspace.Results("moss").Keys.ToHashSet();
        var census = workspace.Rows("SELECT * FROM moss_census");
        Assert.Contains("moss_fit_growth,mean,REAL", columns);

        workspace.Quadrat("export", "--run", "2");
        Assert.Equal(workspace.Checksums("exports/moss/draws").Values, workspace.Checksums("exports/_runs/2/moss/draws").Values);
        Assert.Equal(workspace.Checksums("exports/moss/data").Values, workspace.Checksums("exports/_runs/2/moss/data").Values);

        workspace.Run();
        Assert.Equal(runs, workspace.Rows(Runs));
        Assert.Equal(3, workspace.Quadrat("history", "--json").Json["runs"]!.AsArray().Count);
        Assert.Superset(keys, workspace.Results("moss").Keys.ToHashSet());
        Assert.Superset(columns, workspace.Rows(Columns).ToHashSet());
        Assert.Equal(census, workspace.Rows("SELECT * FROM moss_census"));
        workspace.Quadrat("status").Expect(0, "moss: up to date.");
    }
}
