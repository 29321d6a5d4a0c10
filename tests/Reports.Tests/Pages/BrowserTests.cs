using Quadrat.Core.Tables;
using Quadrat.Reports.Tests.Figures;
using Quadrat.Support;
using Quadrat.Support.Browser;

namespace Quadrat.Reports.Tests.Pages;

public sealed class BrowserTests(PageInspector inspector) : IClassFixture<PageInspector>
{
    [Fact]
    public async Task No_label_in_the_gallery_is_clipped_or_overlaps() =>
        Assert.Empty(await Faults(Gallery.Bench().Build(Gallery.Template)["report.html"]));

    [Theory]
    [InlineData(3, "Echinocereus triglochidiatus var. mojavensis, the northern population")]
    [InlineData(4, "an_unbroken_name_that_runs_on_and_on_and_on_without_any_space_in_it_at_all_whatever")]
    [InlineData(70, "plot")]
    public async Task Long_names_and_many_levels_still_fit(int count, string name)
    {
        var rows = new TableBuilder("name", "x", "y");
        for (var i = 0; i < 2 * count; i++)
        {
            rows.Add($"{name} {i / 2}", 1e6 * (i % 2), -1234.5 * i);
        }

        var report = new ReportBench()
            .Table("t", rows.Build())
            .Build(
                """
                {{ tables["t"].first.name }} {{ tables["t"] | table }}
                {{ tables["t"] | figure: x: "x", y: "y", color: "name", x_label: tables["t"].first.name,
                     y_label: tables["t"].first.name }}
                {{ tables["t"] | figure: x: "x", y: "y", facet: "name", free: "y" }}
                {{ tables["t"] | figure: mark: "bar", x: "name", y: "y", facet: "x" }}
                {{ tables["t"] | figure: mark: "point", y: "name", x: "y", color: "x" }}
                {{ tables["t"] | figure: mark: "heat", y: "name", x: "name", fill: "y", text: "y" }}
                """
            );

        Assert.Empty(await Faults(report["report.html"]));
    }

    [Fact]
    public async Task The_inspector_sees_each_kind_of_fault()
    {
        var faults = await Faults(
            """
            <!DOCTYPE html><script>throw 1</script><img src="absent.png"><a href="#nowhere">x</a><div style="width: 500px">x</div>
            """
        );

        Assert.All(["script:", "request:", "error:", "at 360 px: overflow", "at 360 px: dead link"], kind =>
            Assert.Contains(faults, fault => fault.StartsWith(kind, StringComparison.Ordinal))
        );
    }

    private async Task<IReadOnlyList<string>> Faults(string html)
    {
        using var folder = new TemporaryFolder();
        folder.Write("report.html", html);
        return await inspector.Faults(folder.PathOf("report.html"));
    }
}
