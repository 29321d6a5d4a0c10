namespace Quadrat.Cli.Tests.Reports;

public sealed class TemplateNameTests : IDisposable
{
    private readonly SmallStudy _study = new();

    public void Dispose() => _study.Dispose();

    [Theory]
    [InlineData("{{ tables[\"living.result\"] | table }}", "Did you mean \"living.results\"?")]
    [InlineData("{% for row in stages['living'].tables['rules'] %}{% endfor %}", "There is no table \"living.rules\"")]
    [InlineData("{% if true %}{% endif %}{{ stages[\"fit-grwoth\"] | section }}", "Did you mean \"fit-growth\"?")]
    public void A_wrong_name_in_the_report_is_found_before_anything_runs(string line, string message)
    {
        _study.Write("pipelines/moss/report.md", $"Cushions grow.\n{line}\n");
        _study.Try("run").Expect(2, "pipelines/moss/report.md line 2", message);
        Assert.False(Directory.Exists(_study.Workspace.StoreFolder));
        _study.Quadrat("check");
    }

    [Fact]
    public void A_table_may_be_named_under_a_condition()
    {
        _study.Write(
            "pipelines/moss/report.md",
            "{% if tables contains \"living.rules\" %}{{ tables[\"living.rules\"] | table }}{% endif %}"
        );
        _study.Quadrat("status");
    }
}
