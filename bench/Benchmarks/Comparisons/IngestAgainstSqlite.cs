namespace Quadrat.Benchmarks.Comparisons;

/// <summary>Ten million rows from CSV into a typed SQLite table. Quadrat also checks them and keeps each row's file and line.</summary>
internal static class IngestAgainstSqlite
{
    private const int Rows = 10_000_000;

    private const string Pipeline = """
        [stage.census]
        kind = "ingest"
        files = "census.csv"
        columns = { plot = "text", tag = "text", year = "integer", height = "real", width = "real", alive = "integer" }
        """;

    private const string Table =
        "CREATE TABLE census (plot TEXT, tag TEXT, year INTEGER, height REAL, width REAL, alive INTEGER)";

    public static IEnumerable<string> Run(Bench bench)
    {
        Directory.CreateDirectory(bench.PathOf("pipelines"));
        Directory.CreateDirectory(bench.PathOf("data/raw/big"));
        File.WriteAllText(bench.PathOf("pipelines/big.toml"), Pipeline);
        var random = new Random(1);
        File.WriteAllLines(
            bench.PathOf("data/raw/big/census.csv"),
            Enumerable
                .Range(0, Rows)
                .Select(row =>
                    $"P{row / 1000 % 200},T{row % 1000},{1970 + row / 200_000},{200 * random.NextDouble():0.0},{300 * random.NextDouble():0.0},{random.Next(2)}"
                )
                .Prepend("plot,tag,year,height,width,alive")
        );

        var own = Timed.Median(3, () =>
        {
            var timed = bench.Quadrat("run", "big/census");
            var stored = bench.Number("SELECT count(*) FROM big_census");
            bench.Reset();
            return stored == Rows ? timed : throw new InvalidOperationException($"Only {stored} rows reached the database.");
        });
        var peer = Timed.Median(3, () =>
        {
            File.Delete(bench.PathOf("peer.db"));
            return bench.Run("sqlite3", "peer.db", Table, ".import --csv --skip 1 data/raw/big/census.csv census");
        });
        yield return $"Quadrat {own}; sqlite3 {peer}: {own.WallSeconds / peer.WallSeconds:0.00} times its time";
    }
}
