namespace Quadrat.Cli.Tests;

/// <summary>A workspace with a made-up study, <c>moss</c>, that is quick to run and has one stage of each main kind.</summary>
public sealed class SmallStudy : TestWorkspace
{
    public const string PipelinePath = "pipelines/moss.toml";
    public const string CensusPath = "data/raw/moss/census_2003.csv";

    private const string Pipeline = """
        format = 1
        title = "Moss cushions"
        headline = ["coef.growth.size"]

        [stage.census]
        kind = "ingest"
        files = "census_*.csv"
        key = ["tag", "year"]
        period = "year"
        row_count = "rows.census"
        columns.tag = "text"
        columns.year = "integer"
        columns.size = { type = "real", min = 0, description = "Diameter" }
        columns.size_next = { type = "real", min = 0 }
        columns.alive = { type = "integer", values = [0, 1] }
        columns.note = "text"

        [stage.living]
        kind = "sql"
        sql = "SELECT * FROM census WHERE alive = 1"

        [stage.fit-growth]
        kind = "fit"
        data = "living"
        formula = "size_next ~ size"
        priors = { size = "normal(1, 2)" }

        [stage.fit-survival]
        kind = "fit"
        data = "census"
        family = "bernoulli"
        formula = "alive ~ size"

        [stage.slope]
        kind = "sql"
        sql = "SELECT 'twice_slope' AS key, 2 * mean AS value FROM \"fit-growth\" WHERE term = 'size'"
        results = true

        """;

    public SmallStudy()
    {
        Write(PipelinePath, Pipeline);
        Write(CensusPath, Census(2003));
    }

    /// <summary>Thirty cushions a year from 2001; each release begins with the rows of the one before.</summary>
    public static string Census(int lastYear)
    {
        var random = new Random(1);
        var rows =
            from year in Enumerable.Range(2001, lastYear - 2000)
            from tag in Enumerable.Range(1, 30)
            let size = 2 + 8 * random.NextDouble()
            select $"M{tag},{year},{size:0.00},{1 + 0.9 * size + random.NextDouble():0.00},{(random.NextDouble() < 0.8 ? 1 : 0)},fine\n";
        return "tag,year,size,size_next,alive,note\n" + string.Concat(rows);
    }

    public SmallStudy Built()
    {
        Run();
        return this;
    }

    public void AddCensus(int lastYear) => Write($"data/raw/moss/census_{lastYear}.csv", Census(lastYear));

    public void AddToPipeline(string toml) => Write(PipelinePath, Read(PipelinePath) + toml + "\n");
}
