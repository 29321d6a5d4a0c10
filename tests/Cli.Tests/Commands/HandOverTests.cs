using System.Text.Json.Nodes;
using Quadrat.Workflow.Storage;

namespace Quadrat.Cli.Tests.Commands;

/// <summary><c>check</c>, <c>query</c>, <c>export</c> and <c>verify</c>: what a data manager hands on.</summary>
public sealed class HandOverTests : IDisposable
{
    private readonly SmallStudy _study = new();

    public void Dispose() => _study.Dispose();

    [Fact]
    public void Check_lists_the_findings_of_every_stage_in_one_pass_and_fits_nothing()
    {
        _study.AddToPipeline(
            "[stage.shrunk]\nkind = \"check\"\ndata = \"census\"\nrules = [{ name = \"Shrank\", where = \"size_next < size / 2\" }]"
        );
        _study.Write(SmallStudy.CensusPath, SmallStudy.Census(2003) + "M1,2004,tall,1,1,\nM2,2004,9,1,1,\nM2,2004,3,3,1,\n");
        var result = _study.Try("check").Expect(3, "line 92, size", "line 93", "line 94", "Shrank", "3 errors");
        Assert.DoesNotContain("fit-", result.Output);
        Assert.Equal(
            3,
            _study.Read("reports/moss/findings.csv").Split('\n').Count(line => line.StartsWith("error", StringComparison.Ordinal))
        );
    }

    [Theory]
    [InlineData("DELETE FROM moss_census", "can only read")]
    [InlineData("ATTACH 'other.db' AS other", "can only read")]
    [InlineData("SELECT * FROM moss_censu", "Did you mean \"moss_census\"?")]
    [InlineData("SELECT siez FROM moss_census", "Did you mean \"size\"?")]
    public void A_query_that_writes_or_is_wrong_is_refused(string sql, string message)
    {
        _study.Quadrat("check");
        var before = _study.Checksums(".");
        _study.Try("query", sql).Expect(2, message);
        Assert.Equal(before, _study.Checksums("."));
    }

    [Fact]
    public void A_query_has_the_aggregates_of_a_pipelines_SQL()
    {
        _study.Quadrat("check");
        Assert.Equal("m\n2\n", _study.Quadrat("query", "SELECT median(column1) AS m FROM (VALUES (1), (2), (9))").Output);
    }

    [Fact]
    public void Export_describes_each_table_and_keeps_formulas_as_text()
    {
        _study.Write(SmallStudy.CensusPath, SmallStudy.Census(2003).Replace("fine", "=1+1"));
        _study.Try("export").Expect(1, "out of date");
        _study.Built().Quadrat("export");
        var resources = JsonNode.Parse(_study.Read("exports/moss/datapackage.json"))!["resources"]!.AsArray();
        Assert.Equal(
            ["data/census.csv", "data/living.csv", "draws/fit-growth.csv", "draws/fit-survival.csv"],
            resources.Select(r => (string?)r!["path"])
        );
        Assert.All(resources, resource =>
        {
            var path = _study.PathOf($"exports/moss/{resource!["path"]}");
            Assert.Equal($"sha256:{Checksum.OfFile(path)}", (string?)resource["hash"]);
            Assert.Equal(
                File.ReadLines(path).First().Split(','),
                resource["schema"]!["fields"]!.AsArray().Select(field => (string?)field!["name"])
            );
        });
        Assert.Equal("Diameter", (string?)resources[1]!["schema"]!["fields"]![2]!["description"]);
        Assert.Contains(",'=1+1,", _study.Read("exports/moss/data/census.csv"));
        Assert.StartsWith(".chain,.iteration,.draw,", _study.Read("exports/moss/draws/fit-growth.csv"));
    }

    [Theory]
    [InlineData("coef.growth.size", 0.9, 0, "1 agree")]
    [InlineData("coef.growth.size", 0.5, 1, "differs")]
    [InlineData("no.such.result", 0.9, 1, "missing")]
    public void Verify_judges_expected_values_only_on_the_published_inputs(string key, double value, int exitCode, string verdict)
    {
        _study.AddToPipeline(
            $$"""
            [published]
            files = { "census_2003.csv" = "{{Checksum.OfFile(_study.PathOf(SmallStudy.CensusPath))}}" }
            [[expect]]
            key = "{{key}}"
            value = {{value}}
            tolerance = 0.05
            source = "the slope that was simulated"
            """
        );
        _study.Try("verify").Expect(1, "out of date");
        _study.Built().Try("verify").Expect(exitCode, verdict);
        Assert.Contains("the slope that was simulated", _study.Read("reports/moss/report.md"));

        _study.AddCensus(2004);
        _study.Built().Quadrat("verify").Expect(0, "do not apply");
        Assert.DoesNotContain("the slope that was simulated", _study.Read("reports/moss/report.md"));
    }
}
