using Quadrat.Support;

namespace Quadrat.Cli.Tests.Reports;

public class BuiltInSectionTests(BuiltSamples samples)
{
    [Fact]
    public void Every_kind_has_a_section_beside_its_code()
    {
        var source = Repository.PathOf("src");
        Assert.All(StageKinds.All, kind =>
        {
            var code = Directory.GetFiles(source, $"{kind.GetType().Name}.cs", SearchOption.AllDirectories).Single();
            Assert.NotEmpty(Directory.GetFiles(Path.GetDirectoryName(code)!, $"{kind.Name}.*.liquid"));
        });
    }

    [Theory]
    [MemberData(nameof(BuiltSamples.Pipelines), MemberType = typeof(BuiltSamples))]
    public void A_study_without_its_own_text_still_gets_a_report_with_figures(string pipeline)
    {
        using var study = samples.CopyOf(pipeline);
        File.Delete(study.PathOf($"pipelines/{pipeline}/report.md"));
        Assert.Equal([$"{pipeline}/report"], study.Run());
        var report = study.Read($"reports/{pipeline}/report.md");
        Assert.Contains("![Figure 1]", report[..report.IndexOf("## Data findings", StringComparison.Ordinal)]);
    }

    [Fact]
    public void The_summaries_open_with_their_answer()
    {
        using var study = new TestWorkspace();
        study.Write("data/raw/p/d.csv", "site,year,x,y\nwet,1,1,2\nwet,1,3,6\nwet,1,5,10\ndry,1,2,9\ndry,1,6,5\ndry,1,10,1\n");
        study.Write(
            "pipelines/p.toml",
            """
            format = 1
            [stage.d]
            kind = "ingest"
            files = "d.csv"
            columns = { site = "text", year = "integer", x = "real", y = "real" }
            [stage.m]
            kind = "means"
            data = "d"
            value = "x"
            by = ["site", "year"]
            [stage.c]
            kind = "correlation"
            data = "d"
            x = "x"
            y = "y"
            by = "site"
            [stage.r]
            kind = "rank_tests"
            data = "d"
            value = "x"
            between = "site"
            """
        );
        study.Run();
        var report = study.Read("reports/p/report.md").ReplaceLineEndings(" ");
        Assert.Contains("runs from **3** (wet, year 1) to **6** (dry, year 1)", report);
        Assert.Contains("runs from **−1.00** (dry) to **1.00** (wet)", report);
        Assert.Contains("**0** have a Wilcoxon p-value below 0.05", report);
        Assert.Contains("![Figure 3]", report);
    }
}
