using System.Text.RegularExpressions;
using Quadrat.Support.Browser;

namespace Quadrat.Cli.Tests.Reports;

public sealed partial class BrowserTests(BuiltSamples samples, PageInspector inspector) : IClassFixture<PageInspector>
{
    [Theory]
    [MemberData(nameof(BuiltSamples.Pipelines), MemberType = typeof(BuiltSamples))]
    public async Task A_report_and_its_index_open_without_errors_requests_or_overflow(string pipeline)
    {
        Assert.Empty(await inspector.Faults(samples[pipeline].PathOf($"reports/{pipeline}/report.html")));
        Assert.Empty(await inspector.Faults(samples[pipeline].PathOf("reports/index.html")));
    }

    [Theory]
    [MemberData(nameof(BuiltSamples.Pipelines), MemberType = typeof(BuiltSamples))]
    public void Every_file_that_a_report_links_to_is_there(string pipeline)
    {
        var html = samples[pipeline].Read($"reports/{pipeline}/report.html");
        var links = LocalLink().Matches(html).Select(link => link.Groups[1].Value).ToList();

        Assert.Contains(links, link => link.StartsWith("figures/", StringComparison.Ordinal));
        Assert.All(links, link => Assert.True(File.Exists(samples[pipeline].PathOf($"reports/{pipeline}/{link}")), link));
    }

    [GeneratedRegex("href=\"([^\"#:]+)\"")]
    private static partial Regex LocalLink();
}
