using System.Net;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using Markdig;
using Quadrat.Core.Problems;
using Quadrat.Core.Stages;
using Quadrat.Core.Tables;
using Quadrat.Reports.Text;

namespace Quadrat.Reports.Tests.Text;

public sealed partial class EscapingTests
{
    private const string Name = "<b onclick=x>*A* & [b](javascript:x) | `c` {{ 1 }} ~d~ ]]></svg> \"'";

    [Fact]
    public void Any_text_comes_out_of_Markdown_as_it_went_in()
    {
        string[] pieces =
        [
            .. "\\`*_[]()<>&#!|~^$-+=.:;/\"'{}1aé ".Select(letter => $"{letter}"),
            "&amp;",
            "<i>",
            "1. ",
            "---",
            "\n",
            "    ",
        ];
        var random = new Random(1);
        for (var trial = 0; trial < 5000; trial++)
        {
            var text = string.Concat(random.GetItems(pieces, random.Next(1, 8)));
            var (escaped, expected) = (MarkdownText.Escape(text), MarkdownText.OneLine(text).Trim());
            if (expected.Length > 0)
            {
                Assert.Equal(expected, Inside("p", Markdown.ToHtml(escaped, Markup.Pipeline)));
                Assert.Equal(expected, Inside("td", Markdown.ToHtml($"| a |\n| --- |\n| {escaped} |", Markup.Pipeline)));
                Assert.Equal(expected, MarkdownText.Unescape(escaped).Trim());
            }
        }
    }

    [Theory]
    [InlineData("{{ name }}")]
    [InlineData("{{ name | downcase | replace: 'z', 'y' | prepend: '*x* ' | split: '@' }}")]
    [InlineData("{% capture c %}{{ name }}{% endcapture %}{{ c | strip }} {{ c | truncate: 200 }}")]
    [InlineData("{% cycle name %} {% echo name %} {{ name | raw }} {{ name | code }} {{ name | label }}")]
    [InlineData("## {{ name }}\n{{ tables['t'] | table: caption: name, name: name }}")]
    public void Markup_in_data_stays_text(string template)
    {
        var bench = Bench()
            .Stage("checks", new StageOutput().Report(new Finding(Severity.Unreliable, Name, Name, Name, 2, Name)));
        bench.Files.Add(new SourceFile(Name, "00", DataOrigin.EditedSample));

        var report = ReportBench.Build(
            bench.Request($"{{% assign name = tables['t'].first.name %}}\n{template}") with
            {
                Title = Name,
            }
        );

        Assert.All(["<b ", "href=\"javascript", "<em>A", "<em>a", "<sub>", "</svg>"], markup =>
            Assert.DoesNotContain(markup, report["report.html"])
        );
        Assert.DoesNotContain("<b ", report["report.md"]);
        Assert.Contains(Name, WebUtility.HtmlDecode(report["report.html"]));
    }

    [Fact]
    public void Markup_in_a_label_stays_text_in_a_figure()
    {
        var report = Bench()
            .Build(
                "{% assign name = tables['t'].first.name %}{{ tables['t'] | figure: x: 'x', y: 'x', color: 'name', caption: name }}"
            );

        var svg = XDocument.Parse(report["figures/figure.svg"]);
        Assert.Contains(svg.Descendants(), element => element.Name.LocalName == "text" && element.Value == Name);
        Assert.Equal(Name, svg.Root!.Attribute("aria-label")!.Value);
    }

    [Theory]
    [InlineData("../../escape", "escape")]
    [InlineData("C:\\temp\\x", "C-temp-x")]
    [InlineData("FINDINGS", "FINDINGS-2")]
    [InlineData("nul", "nul_")]
    public void A_figures_name_cannot_leave_its_folder_or_replace_a_file(string name, string expected)
    {
        var bench = new ReportBench().Table("t", new TableBuilder("name", "x").Add(name, 1).Build());

        Assert.Contains(
            $"figures/{expected}.svg",
            bench.Build("{{ tables['t'] | figure: name: tables['t'].first.name, x: 'x', y: 'x' }}").Keys
        );
    }

    [Fact]
    public void A_template_cannot_add_scripts_or_remote_content()
    {
        var html = new ReportBench()
            .Build(
                """
                <script>x</script> [a](javascript:x) [b](JAVA&#x53;CRIPT:x) <javascript:x> [c](//example.invalid) [d][ref]
                ![e](https://example.invalid/e.png) [f](https://example.invalid/f) λ~S~

                [ref]: data:text/html,x
                """
            )["report.html"]
            .Split("<main>")[1];

        Assert.DoesNotContain("<script", html);
        Assert.DoesNotContain("<img", html);
        Assert.Contains("λ<sub>S</sub>", html);
        Assert.Equal(
            ["#", "https://example.invalid/e.png", "https://example.invalid/f", "results.json"],
            Link().Matches(html).Select(link => link.Groups[1].Value).Distinct()
        );
    }

    private static ReportBench Bench() =>
        new ReportBench().Table("t", new TableBuilder("name", "x").Add(Name, 1).Add("other\u0001", 2).Build());

    /// <summary>The text of the one element, which must hold no other.</summary>
    private static string Inside(string tag, string html) =>
        Regex.Match(html, $"<{tag}>([^<]*)</{tag}>") is { Success: true } match
            ? WebUtility.HtmlDecode(match.Groups[1].Value).Trim()
            : html;

    [GeneratedRegex("href=\"([^\"]*)\"")]
    private static partial Regex Link();
}
