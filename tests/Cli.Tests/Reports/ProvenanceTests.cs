namespace Quadrat.Cli.Tests.Reports;

public class ProvenanceTests
{
    [Fact]
    public void An_earlier_release_is_not_among_the_sources_of_the_results()
    {
        using var workspace = new TestWorkspace();
        workspace.Write("data/raw/fern/census_2023.csv", "year\n2023\n");
        workspace.Write("data/raw/fern/census_2024.csv", "year\n2023\n2024\n");
        workspace.Write(
            "pipelines/fern.toml",
            """
            format = 1
            [stage.census]
            kind = "ingest"
            files = "census_*.csv"
            columns = { year = { type = "integer" } }
            """
        );

        workspace.Run();

        var sources = workspace.Read("reports/fern/tables/input-files.csv");
        Assert.Contains("census_2024.csv", sources);
        Assert.DoesNotContain("census_2023.csv", sources);
    }
}
