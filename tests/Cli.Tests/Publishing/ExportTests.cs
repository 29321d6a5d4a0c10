using System.Text.Json.Nodes;

namespace Quadrat.Cli.Tests.Publishing;

public sealed class ExportTests : IDisposable
{
    private readonly TinyStudy _study = new TinyStudy().Built();

    public void Dispose() => _study.Dispose();

    [Fact]
    public void A_pipeline_with_no_table_gets_no_package()
    {
        const string ChecksOnly = """
            [stage.none]
            kind = "check"
            sql = "SELECT 1 AS n WHERE 0"
            rules = [{ name = "any", message = "Odd." }]
            """;
        _study.Quadrat("export");
        _study.Write(TinyStudy.PipelinePath, ChecksOnly);

        _study.Built().Quadrat("export").Expect(0, "no package was written");

        Assert.False(File.Exists(_study.PathOf("exports/p/datapackage.json")));
    }

    [Fact]
    public void A_package_gives_its_dialect_dates_and_primary_key()
    {
        _study.AddToPipeline(
            """
            [stage.times]
            kind = "sql"
            sql = "SELECT site, day, datetime(day) AS noon FROM counts UNION ALL SELECT 'a', '2024-05-01', NULL"
            """
        );
        _study.Built().Quadrat("export");
        var resources = JsonNode.Parse(_study.Read("exports/p/datapackage.json"))!["resources"]!;
        var counts = resources[0]!;
        Assert.Equal(",", (string?)counts["dialect"]!["delimiter"]);
        Assert.True((bool)counts["dialect"]!["doubleQuote"]!);
        Assert.Equal(["string", "date", "integer", "string", "string", "integer"], Types(counts));
        Assert.Equal("""["site","day"]""", counts["schema"]!["primaryKey"]!.ToJsonString());
        Assert.Equal(["+", "+/-", "'=1+1"], File.ReadLines(_study.PathOf("exports/p/data/counts.csv")).Skip(1).Select(Score));

        var repeated = resources[2]!;
        Assert.Equal(["string", "date", "datetime"], Types(repeated));
        Assert.Null(repeated["schema"]!["primaryKey"]);

        static string Score(string line) => line.Split(',')[3];
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Nothing_old_is_left_but_the_users_own_files(bool hasList)
    {
        _study.AddToPipeline("[stage.fit-n]\nkind = \"fit\"\ndata = \"counts\"\nfamily = \"poisson\"\nformula = \"n ~ 1\"");
        _study.Built().Quadrat("export");
        Assert.True(File.Exists(_study.PathOf("exports/p/draws/fit-n.csv")));
        _study.Write("exports/p/data/notes.txt", "mine");
        if (!hasList)
        {
            File.Delete(_study.PathOf("exports/.p.quadrat-files"));
        }

        _study.AddRow();
        _study.Edit(TinyStudy.PipelinePath, "[stage.total]", "[stage.sum]");
        _study.Quadrat("check");
        _study.Quadrat("export").Expect(0, "its draws are left out");
        Assert.Equal(
            ["counts.csv", "notes.txt", "sum.csv", "datapackage.json"],
            _study.Checksums("exports/p").Keys.Select(Path.GetFileName).OrderBy(name => name == "datapackage.json")
        );
    }

    [Fact]
    public void A_removed_pipelines_package_goes()
    {
        _study.Quadrat("export");
        File.Move(_study.PathOf(TinyStudy.PipelinePath), _study.PathOf("pipelines/q.toml"));
        _study.Write("data/raw/q/counts.csv", TinyStudy.Data);
        _study.Built().Quadrat("export").Expect(0, "p: its pipeline is gone");
        Assert.Equal([_study.PathOf("exports/q")], Directory.GetDirectories(_study.PathOf("exports")));
    }

    [Fact]
    public void A_kept_run_can_be_exported_after_its_files_have_changed()
    {
        _study.Quadrat("export");
        var first = _study.Checksums("exports/p/data").Values;
        var sources = JsonNode.Parse(_study.Read("exports/p/datapackage.json"))!["sources"]!.ToJsonString();
        _study.AddRow();
        _study.Edit(TinyStudy.PipelinePath, "[stage.total]", "[stage.sum]");
        _study.Built().Quadrat("export", "--run", "1");
        Assert.Equal(first, _study.Checksums("exports/_runs/1/p/data").Values);
        Assert.Equal(sources, JsonNode.Parse(_study.Read("exports/_runs/1/p/datapackage.json"))!["sources"]!.ToJsonString());

        _study.Quadrat("gc", "--keep", "1");
        _study.Try("export", "--run", "1").Expect(1, "freed the tables of run 1");
        _study.Try("export", "--run", "9").Expect(2, "There is no run 9");
    }

    [Fact]
    public void A_file_that_is_held_open_is_named()
    {
        _study.Quadrat("export");
        _study.AddRow();
        using var open = _study.HoldOpen("exports/p/data/counts.csv");
        _study.Built().Try("export").Expect(1, "counts.csv is out of date");
        Assert.Equal("key,value\ntotal,8\n", _study.Read("exports/p/data/total.csv"));
    }

    private static IEnumerable<string?> Types(JsonNode resource) =>
        resource["schema"]!["fields"]!.AsArray().Select(field => (string?)field!["type"]);
}
