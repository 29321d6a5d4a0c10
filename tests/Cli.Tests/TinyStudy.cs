using Microsoft.Data.Sqlite;

namespace Quadrat.Cli.Tests;

/// <summary>A workspace with a pipeline <c>p</c> of one file and one query, for tests in which nothing need be fitted.</summary>
public sealed class TinyStudy : TestWorkspace
{
    public const string PipelinePath = "pipelines/p.toml";
    public const string DataPath = "data/raw/p/counts.csv";

    public const string Pipeline = """
        [stage.counts]
        kind = "ingest"
        files = "counts.csv"
        key = ["site", "day"]
        columns = { site = "text", day = "date", n = "integer", score = "text" }

        [stage.total]
        kind = "sql"
        sql = "SELECT 'total' AS key, sum(n / :plots) AS value FROM counts"
        parameters = { plots = 2 }
        profile.paper.parameters = { plots = 1 }
        results = true

        """;

    public const string Data = "site,day,n,score\na,2024-05-01,1,+\nb,2024-05-01,3,+/-\na,2024-05-02,5,=1+1\n";

    public TinyStudy()
    {
        Write(PipelinePath, Pipeline);
        Write(DataPath, Data);
    }

    public double Total => Results("p")["total"];

    public TinyStudy Built()
    {
        Run();
        return this;
    }

    public void AddRow() => Write(DataPath, Read(DataPath) + "c,2024-05-03,10,\n");

    public void AddToPipeline(string toml) => Write(PipelinePath, Read(PipelinePath) + toml + "\n");

    /// <summary>Changes the database as a viewer would.</summary>
    public void EditDatabase(string sql)
    {
        using var connection = new SqliteConnection($"Data Source={Workspace.DatabasePath};Pooling=false");
        using var command = new SqliteCommand(sql, connection);
        connection.Open();
        command.ExecuteNonQuery();
    }

    /// <summary>Locks a file as a spreadsheet program does, until the result is disposed.</summary>
    public IDisposable HoldOpen(string name) => new FileStream(PathOf(name), FileMode.Open, FileAccess.ReadWrite, FileShare.None);
}
