using Quadrat.Core.Problems;
using Quadrat.Core.Stages;
using Quadrat.Core.Tables;

namespace Quadrat.Reports.Tests.Pages;

public sealed class FrameTests
{
    [Fact]
    public void Results_are_flat_sorted_and_null_where_undefined() =>
        Assert.Equal(
            "{\n  \"a.b\": null,\n  \"b\": 0.1,\n  \"c\": null\n}\n",
            new ReportBench().Result("b", 0.1).Result("c", double.PositiveInfinity).Result("a.b", double.NaN).Build(null)[
                "results.json"
            ]
        );

    [Theory]
    [InlineData(DataOrigin.Simulated, DataOrigin.Simulated, "is built on simulated data", "simulated data")]
    [InlineData(DataOrigin.Published, DataOrigin.Simulated, "in part on simulated data", "published and simulated data")]
    [InlineData(DataOrigin.EditedSample, DataOrigin.Own, "may be built on simulated data", "own and edited sample data")]
    [InlineData(DataOrigin.Published, DataOrigin.Published, "The answer.", "published data")]
    public void The_top_says_whether_data_are_simulated(DataOrigin first, DataOrigin second, string notice, string source)
    {
        var bench = new ReportBench { Files = { new("a.csv", "00", first), new("b.csv", "11", second) } };

        var report = bench.Build("The answer.\n\nMore.");

        Assert.Contains(notice, report["report.md"].Split('\n')[2]);
        Assert.Equal(first == DataOrigin.Published, report["report.md"].Contains("Collected by the survey."));
        Assert.Equal(new ReportSummary("A study", "The answer.", source), ReportSummary.Parse(report["summary.json"]));
    }

    [Fact]
    public void Every_number_that_rests_on_an_unreliable_stage_is_marked()
    {
        var table = new TableBuilder("year", "mean").Add(2020, 0.25).Add(2021, 0.5).Build();
        var bench = new ReportBench()
            .Result("sound", 2)
            .Stage("fit", new StageOutput().Report(new Finding(Severity.Unreliable, "convergence", "R-hat is 1.2.")))
            .Stage("forecast", new StageOutput().Add(StageOutput.Main, table).Result("shaky", 0.5), upstream: "fit");

        Assert.Equal(
            "2 0.500† 100%†",
            bench.Text("{{ results.sound }} {{ results.shaky }} {{ results.sound | times: results.shaky | percent }}")
        );
        Assert.Equal("0.750†", bench.Text("{{ tables.forecast | sort: 'year' | sum: 'mean' }}"));
        Assert.Contains("| 2020 | 0.25† |", bench.Text("{{ tables.forecast | where: 'year', 2020 | table }}"));
        Assert.Contains("† Rests on an unreliable result.", bench.Text("{{ tables.forecast | figure: x: 'year', y: 'mean' }}"));
        Assert.Contains("> **Numbers marked † are unreliable.** They rest on\n> `fit`;", bench.Build("")["report.md"]);

        var comparisons = new TableBuilder("key", "label", "expected", "tolerance", "rebuilt", "verdict", "source", "note")
            .Add("shaky", "", 0.4567, 0.01, 0.5, "differs", "Paper", "Why.")
            .Add("sound", "Sound", 2.0, null, 2.0, "for comparison", "Paper", "");
        var changes = new TableBuilder("key", "before", "after", "change", "sd", "change_in_sd", "headline").Add(
            "shaky",
            0.25,
            0.5,
            0.25,
            0.1,
            2.5,
            true
        );
        var report = ReportBench.Build(
            bench.Request("") with
            {
                Comparisons = comparisons.Build(),
                Changes = new(new Table(), changes.Build()),
            }
        )["report.md"];
        Assert.Contains("| `shaky` | 0.4567 ± 0.01 | 0.5000† | **differs** | 1, 2 |\n", report);
        Assert.Contains("| Sound | 2 | 2 | for comparison | 1 |\n\n#### Sources and notes\n\n1. Paper\n2. Why.", report);
        Assert.Contains("| `shaky` | 0.250 | 0.500† | 0.250† | 2.5 |", report);
    }

    [Fact]
    public void Findings_are_counted_by_rule_and_all_are_in_the_CSV()
    {
        var findings = Enumerable
            .Range(2, 50)
            .Select(line => new Finding(Severity.Warning, "too tall", "Check it.", "data/raw/c.csv", line, "height"));

        var report = new ReportBench().Stage("census", new StageOutput().Report(findings)).Build(null);

        Assert.Contains("| Too tall | warning | census | 50 |", report["report.md"]);
        Assert.Contains("- c.csv line 4, height: Check it.", report["report.md"]);
        Assert.DoesNotContain("line 5,", report["report.md"]);
        Assert.Equal(51, report["tables/findings.csv"].Count(letter => letter == '\n'));
    }

    [Fact]
    public void A_stale_banner_goes_on_once_and_comes_off_without_a_trace()
    {
        var report = new ReportBench().Build("Text.");
        foreach (
            var (page, mark) in new (string, Func<string, string?, string>)[]
            {
                (report["report.md"], StaleBanner.OnMarkdown),
                (report["report.html"], StaleBanner.OnHtml),
            }
        )
        {
            var stale = mark(mark(page, "first\nreason"), "<i>$0 second");

            Assert.Contains("&lt;i", stale);
            Assert.DoesNotContain("reason", stale.Replace(".reason", ""));
            Assert.Equal(page, mark(stale, null));
        }
    }

    [Fact]
    public void The_index_gives_each_pipelines_headline_source_and_state()
    {
        var summary = new ReportSummary("<Title>", "It grows.", "simulated data");

        var cards = ReportIndex
            .Build([new("a", summary, null), new("b", summary, "A fit <failed>."), new("c", null, null)])
            .Split("<article>");

        Assert.All(["a/report.html", "&lt;Title&gt;", "It grows.", "simulated data", ">current<"], text =>
            Assert.Contains(text, cards[1])
        );
        Assert.All([">stale<", "A fit &lt;failed&gt;."], text => Assert.Contains(text, cards[2]));
        Assert.All(["quadrat run c", "never run"], text => Assert.Contains(text, cards[3]));
        Assert.Null(ReportSummary.Parse("{ damaged"));
    }

    [Fact]
    public void Every_built_in_template_parses() =>
        Assert.All(EmbeddedTemplates.Paths.Where(path => path.EndsWith(".liquid", StringComparison.Ordinal)), path =>
            Assert.NotNull(new Reports.Liquid.TemplateParser().Parse(path, EmbeddedTemplates.Read(path)))
        );
}
