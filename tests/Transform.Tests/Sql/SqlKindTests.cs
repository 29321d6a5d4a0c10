using Quadrat.Core.Problems;
using Quadrat.Core.Tables;
using Quadrat.Support;

namespace Quadrat.Transform.Tests.Sql;

public sealed class SqlKindTests : IDisposable
{
    private readonly StageBench _bench = TransformBench
        .Over("plot size buds", ["a", 1.0, 2], ["a", 2.0, 1], ["a", 4.0, 7], ["a", 9.0, 8], ["a", null, 3], ["b", 5.0, null])
        .Given("fit-a", new Table(new NumberColumn("mean", new[] { 1.5 }) { Description = "Posterior mean" }))
        .Given("fit-b", new TableBuilder("mean").Add(2.5).Build());

    public void Dispose() => _bench.Dispose();

    [Theory]
    [InlineData("SELECT a.* FROM census, \"fit-a\" AS a JOIN [fit-b] ON 1", "census fit-a fit-b")]
    [InlineData("WITH census(n) AS (SELECT mean FROM \"fit-a\") SELECT n FROM census", "fit-a")]
    [InlineData("SELECT 'FROM census', 1 IS DISTINCT FROM mean /* FROM census */ FROM \"fit-b\" -- JOIN census", "fit-b")]
    [InlineData(
        "SELECT 1 FROM (SELECT plot, size FROM CENSUS ORDER BY plot, size), `fit-a` WHERE size IN (mean, 2)",
        "census fit-a"
    )]
    [InlineData("SELECT value FROM json_each('[1]') WHERE value NOT IN \"fit-b\"", "fit-b")]
    public void Inputs_are_found_in_the_query(string sql, string inputs)
    {
        var stage = Run(sql).Outcomes.Single(outcome => outcome.Job.Stage == "out").Job;
        Assert.Equal(inputs, string.Join(' ', stage.Tables.Select(table => table.Input.Reference)));
    }

    [Fact]
    public void Aggregates_agree_with_R()
    {
        var table = Run(
            "SELECT median(size) m, quantile(size, 0.9) q, sd(size) s, variance(size) v, correlation(size, "
                + "buds) r FROM census GROUP BY plot"
        )["out"];
        Assert.Equal([3, 7.5, 3.559026, 12.666667, 0.853409], table.Columns.Select(column => Math.Round((double)column[0]!, 6)));
        Assert.Equal([5.0, 5.0, null, null, null], table.Columns.Select(column => column[1]));
    }

    [Fact]
    public void Integers_too_long_for_a_double_keep_their_digits()
    {
        var table = Run("SELECT 7 AS tag UNION ALL SELECT 982000123456789012 UNION ALL SELECT 982000123456789013")["out"];
        Assert.Equal("7 982000123456789012 982000123456789013", string.Join(' ', table.Texts("tag")));
    }

    [Fact]
    public void Parameters_are_bound_and_not_spliced()
    {
        var table = Run(
            "SELECT :name AS name, (SELECT sum(value) FROM json_each(:sizes)) * :scale AS total",
            """
            parameters = { name = "x'; DROP TABLE census; --", sizes = [1, 2], scale = 0.5 }
            """
        )["out"];
        Assert.Equal(["x'; DROP TABLE census; --", 1.5], table.Columns.Select(column => column[0]));
    }

    [Fact]
    public void Stacked_tables_give_results_and_keep_descriptions()
    {
        Run(
            "SELECT _stage AS key, mean, mean AS value FROM fits",
            """
            stack = { fits = ["fit-a", "fit-b"] }
            descriptions = { key = "The fit" }
            results = true
            row_count = "rows"
            """
        );
        Assert.Equal(
            new Dictionary<string, double>
            {
                ["fit-a"] = 1.5,
                ["fit-b"] = 2.5,
                ["rows"] = 2,
            },
            _bench.Results
        );
        Assert.Equal(["The fit", "Posterior mean", ""], _bench["out"].Columns.Select(column => column.Description));
    }

    [Theory]
    [InlineData("SELECT 'é',\n  sise\nFROM census", "line 2: There is no column \"sise\". Did you mean \"size\"?")]
    [InlineData("SELECT\n\"sise\" FROM census", "line 2: There is no column \"sise\"")]
    [InlineData("SELECT\n\nmedain(size) FROM census", "line 3: There is no function \"medain\". Did you mean \"median\"?")]
    [InlineData("SELECT size,\nbuds,\nFROM census", "line 3: SQLite cannot run this: near \"FROM\"")]
    [InlineData("SELECT 1\nFROM cenus", "line 2: There is no stage \"cenus\". Did you mean \"census\"?")]
    [InlineData("SELECT 1 FROM fit-a", "line 1: A name with a hyphen or a point needs double quotes")]
    [InlineData("SELECT 1,\nrandom()", "line 2: random gives another answer")]
    [InlineData("SELECT date('now')", "line 1: date gives another answer")]
    [InlineData("SELECT quantile(size, 90) FROM census", "from 0 to 1")]
    [InlineData("DELETE FROM census", "can only read")]
    [InlineData("ATTACH 'other.db' AS other", "can only read")]
    [InlineData("SELECT 1; SELECT 2", "more than one statement")]
    public void A_mistake_is_placed_in_its_file(string sql, string message)
    {
        _bench.PipelineFile("out.sql", sql);
        var mistake = Assert.Throws<PipelineException>(() => _bench.Run("[stage.out]\nkind = \"sql\"\nfile = \"out.sql\""));
        Assert.Contains("pipelines/test/out.sql", mistake.Message);
        Assert.Contains(message, mistake.Message);
    }

    private StageBench Run(string sql, string settings = "") =>
        _bench.Run($"[stage.out]\nkind = \"sql\"\nsql = '''{sql} '''\n{settings}");
}
