using Quadrat.Core.Problems;
using Quadrat.Support;

namespace Quadrat.Transform.Tests.Sql;

/// <summary>A stage's SQL gives the same rows on every run and machine, and always ends.</summary>
public sealed class SqlGuardTests : IDisposable
{
    private const string Endless = "WITH RECURSIVE r(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM r)";

    private readonly StageBench _bench = TransformBench.Over("seen", ["2024-02-28"], ["NOW"]);

    public void Dispose() => _bench.Dispose();

    [Theory]
    [InlineData("datetime(:word)", "clock")]
    [InlineData("date(seen) FROM census", "clock")]
    [InlineData("julianday('n' || 'ow')", "clock")]
    [InlineData("unixepoch('subsec')", "clock")]
    [InlineData("time(CAST('now' AS BLOB))", "clock")]
    [InlineData("date(:word || char(0) || 'x')", "clock")]
    [InlineData("strftime('%' || 'Y')", "clock")]
    [InlineData("timediff('2024-01-01', :word)", "clock")]
    [InlineData("\"date\"()", "clock")]
    [InlineData("\"current_timestamp\"()", "another answer")]
    [InlineData("[random]()", "another answer")]
    [InlineData("datetime('2024-01-01', 'local' || 'time')", "time zone")]
    [InlineData("strftime('%H', '2024-01-01', '+1 day', 'UTC')", "time zone")]
    public void The_clock_and_the_time_zone_are_out_of_reach(string selection, string cause) =>
        Assert.Contains(cause, Refusal($"SELECT {selection}", "parameters = { word = \"now\" }"));

    [Fact]
    public void Date_functions_work_on_given_dates()
    {
        var table = Run(
            """
            SELECT date(min(seen), '+2 days'), julianday('2000-01-01 12:00'), unixepoch('1970-01-02'), date(NULL), date('soon'),
                strftime('now %j', '2024-02-01'), datetime(90.5, 'unixepoch', 'subsec'), timediff('2024-03-01', '2023-01-01')
            FROM census
            """
        )["out"];
        Assert.Equal(
            ["2024-03-01", 2451545.0, 86400L, null, null, "now 032", "1970-01-01 00:01:30.500", "+0001-02-00 00:00:00.000"],
            table.Columns.Select(column => column[0])
        );
        Assert.Contains("wrong number of arguments", Refusal("SELECT timediff('2024-01-01')"));
    }

    [Theory]
    [InlineData($"{Endless} SELECT n FROM r", "max_rows = 1000", "limit of 1,000 rows")]
    [InlineData($"{Endless} SELECT max(n) FROM r", "max_seconds = 0.05", "time limit of 0.05 seconds")]
    [InlineData(
        "SELECT * FROM census",
        $"max_seconds = 0.05\nrules = [{{ name = 'r', where = '({Endless} SELECT max(n) FROM r)' }}]",
        "raise max_seconds"
    )]
    public void A_query_that_never_ends_is_stopped(string sql, string settings, string message) =>
        Assert.Contains(message, Refusal(sql, settings));

    [Fact]
    public void A_query_may_reach_its_limit_of_rows() =>
        Assert.Equal(2, Run("SELECT * FROM census", "max_rows = 2")["out"].RowCount);

    [Fact]
    public void A_table_name_that_SQLite_keeps_is_refused() =>
        Assert.Contains("Rename \"sqlite_all\"", Refusal("SELECT * FROM sqlite_all", "stack = { sqlite_all = ['census'] }"));

    private string Refusal(string sql, string settings = "") =>
        Assert.Throws<PipelineException>(() => Run(sql, settings)).Message;

    private StageBench Run(string sql, string settings = "") =>
        _bench.Run($"[stage.out]\nkind = \"sql\"\nsql = '''{sql} '''\n{settings}");
}
