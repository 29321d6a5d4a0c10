using Microsoft.Data.Sqlite;
using Quadrat.Core.Problems;
using Quadrat.Core.Tables;
using Quadrat.Sqlite;
using Quadrat.Support;

namespace Quadrat.Workflow.Tests.Sql;

public sealed class ReadOnlyQueryTests : IDisposable
{
    private const string Awkward = "x\"; DROP TABLE t; --";

    private readonly SqliteConnection _connection = new("Data Source=:memory:");

    private readonly Table _table = Enumerable
        .Range(0, 1001)
        .Aggregate(new TableBuilder("n", "half", Awkward), (table, n) =>
            table.Add(n, n % 7 == 0 ? null : n / 2.0, n % 5 == 0 ? null : $"'{n}é")
        )
        .Build();

    public ReadOnlyQueryTests()
    {
        _connection.Open();
        TableWriter.Write(_connection, "t", _table);
    }

    public void Dispose() => _connection.Dispose();

    [Fact]
    public void A_table_comes_back_with_its_types_gaps_and_names()
    {
        var read = ReadOnlyQuery.Run(_connection, "SELECT * FROM t; -- all of it");
        Assert.Equal(CsvText.Format(_table), CsvText.Format(read));
        Assert.Equal(_table.Columns.Select(column => column.Type), read.Columns.Select(column => column.Type));
    }

    [Theory]
    [InlineData("1000000000000000", "1000000000000000")]
    [InlineData("2.0", "2")]
    [InlineData("1.0 / 3", "0.3333333333333333")]
    public void A_number_among_texts_has_one_spelling_wherever_it_stands(string number, string spelling)
    {
        var read = ReadOnlyQuery.Run(_connection, $"VALUES ({number}), (NULL), ('lost'), ({number}), (NULL)");
        Assert.Equal(new[] { spelling, null, "lost", spelling, null }, read.Texts("column1"));
    }

    [Fact]
    public void Empty_text_is_not_missing()
    {
        TableWriter.Write(_connection, "e", new TableBuilder("x").Add("").Build());
        Assert.Equal("", ReadOnlyQuery.Run(_connection, "SELECT x FROM e")["x"].Text(0));
    }

    [Fact]
    public void Parameters_are_values_and_never_SQL() =>
        Assert.Equal(
            Awkward,
            ReadOnlyQuery
                .Run(_connection, "SELECT :name AS x", new Dictionary<string, object?> { ["name"] = Awkward })["x"]
                .Text(0)
        );

    [Theory]
    [InlineData("DELETE FROM t")]
    [InlineData("WITH x AS (SELECT 1) DELETE FROM t RETURNING n")]
    [InlineData("SELECT 1; DROP TABLE t")]
    [InlineData("CREATE TEMP TABLE u AS SELECT 1")]
    [InlineData("PRAGMA writable_schema = 1")]
    [InlineData("ATTACH '{0}' AS other")]
    [InlineData("VACUUM INTO '{0}'")]
    [InlineData("-- nothing")]
    public void Anything_but_one_query_is_refused(string sql)
    {
        using var folder = new TemporaryFolder();
        Assert.Throws<PipelineException>(() => ReadOnlyQuery.Run(_connection, sql.Replace("{0}", folder.PathOf("other.db"))));
        Assert.Empty(Directory.GetFiles(folder.Root));
        Assert.Equal(_table.RowCount, ReadOnlyQuery.Run(_connection, "SELECT n FROM t").RowCount);
    }

    [Theory]
    [InlineData("SELECT value FROM json_each('[1, 2, 3]')")]
    [InlineData("SELECT name FROM pragma_table_info('t')")]
    public void Table_valued_functions_can_be_read(string sql) => Assert.Equal(3, ReadOnlyQuery.Run(_connection, sql).RowCount);

    [Fact]
    public void An_endless_query_can_be_interrupted() =>
        Assert.Throws<OperationCanceledException>(() =>
            ReadOnlyQuery.Run(
                _connection,
                "WITH RECURSIVE r(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM r) SELECT count(*) FROM r",
                cancellation: new(canceled: true)
            )
        );
}
