namespace Quadrat.Cli.Tests.Publishing;

/// <summary>The database is a view of the store, whatever happens to it between runs.</summary>
public sealed class DatabaseTests : IDisposable
{
    private const string Everything = """
        SELECT name, rows FROM quadrat_tables UNION ALL SELECT key, value FROM quadrat_results
        UNION ALL SELECT 'p', sum(n) FROM p_counts UNION ALL SELECT 'q', sum(n) FROM q_counts
        UNION ALL SELECT key, value FROM p_total UNION ALL SELECT 'runs', count(*) FROM quadrat_runs ORDER BY 1, 2
        """;

    private readonly TinyStudy _study = new();

    public void Dispose() => _study.Dispose();

    [Theory]
    [InlineData("UPDATE p_counts SET n = 999; UPDATE q_counts SET n = 0")]
    [InlineData("DROP TABLE p_total; CREATE VIEW p_total AS SELECT 1")]
    [InlineData("DROP TABLE quadrat_tables; DELETE FROM quadrat_stages; DELETE FROM quadrat_runs")]
    [InlineData("PRAGMA journal_mode = WAL; UPDATE quadrat_results SET value = 0")]
    public void An_edit_in_a_viewer_is_noticed_and_undone_for_every_pipeline(string edit)
    {
        _study.Write("pipelines/q.toml", TinyStudy.Pipeline);
        _study.Write("data/raw/q/counts.csv", TinyStudy.Data);
        var before = _study.Built().Rows(Everything);
        _study.EditDatabase($"{edit}; CREATE TABLE mine AS SELECT 7");
        _study.Quadrat("status").Expect(0, "quadrat.db is not as the last run left it");
        _study.Quadrat("query", "SELECT 1").Expect(0, "quadrat.db is not as the last run left it");

        Assert.Empty(_study.Run("p"));
        Assert.Equal(before, _study.Rows(Everything));
        Assert.Equal(["7"], _study.Rows("SELECT * FROM mine"));
        _study.Quadrat("status").Expect(0, "p: up to date.", "q: up to date.");

        _study.EditDatabase("DELETE FROM p_counts");
        _study.Run("p");
        Assert.Equal(before, _study.Rows(Everything));
    }

    [Fact]
    public void An_older_copy_is_brought_up_to_date()
    {
        var older = File.ReadAllBytes(_study.Built().Workspace.DatabasePath);
        _study.AddRow();
        _study.Run();
        File.WriteAllBytes(_study.Workspace.DatabasePath, older);
        _study.Quadrat("status").Expect(0, "stale   p: data/derived/quadrat.db");
        _study.Run();
        Assert.Equal(["19"], _study.Rows("SELECT sum(n) FROM p_counts"));
    }

    [Fact]
    public void The_store_alone_carries_the_history_to_a_new_checkout()
    {
        using var checkout = new TinyStudy();
        checkout.CopyFrom(_study.Built().Workspace.StoreFolder, "data/derived/store");
        checkout.AddRow();
        checkout.Run();
        Assert.Equal(["1", "2"], checkout.Rows("SELECT run FROM quadrat_runs"));
        Assert.Contains("What changed", checkout.Read("reports/p/report.md"));
    }

    [Fact]
    public void Columns_that_differ_only_in_case_fail_their_own_stage()
    {
        _study.AddToPipeline("[stage.twice]\nkind = \"sql\"\nsql = \"SELECT n, ln(n) AS N FROM counts\"");
        _study.Try("run").Expect(2, "pipelines/p.toml line 13, stage.twice: SQL cannot tell the columns n and N apart");
        Assert.Equal(["9"], _study.Rows("SELECT sum(n) FROM p_counts"));
    }

    [Theory]
    [InlineData("sqlite")]
    [InlineData("SQLite-trial")]
    public void A_pipeline_name_that_SQLite_keeps_is_refused_before_anything_runs(string name)
    {
        _study.Write($"pipelines/{name}.toml", TinyStudy.Pipeline);
        _study.Try("status").Expect(2, $"pipelines/{name}.toml: ", "Rename the pipeline");
    }

    [Fact]
    public void A_query_is_stopped_at_the_limit_that_it_is_given() =>
        _study.Built().Try("query", "--max-rows", "2", "SELECT * FROM p_counts").Expect(2, "limit of 2 rows", "raise --max-rows");
}
