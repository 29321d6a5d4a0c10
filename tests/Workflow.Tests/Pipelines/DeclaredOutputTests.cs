using Quadrat.Core.Problems;
using Quadrat.Core.Stages;
using Quadrat.Core.Tables;
using Quadrat.Support;

namespace Quadrat.Workflow.Tests.Pipelines;

public sealed class DeclaredOutputTests : IDisposable
{
    private static readonly Table One = new TableBuilder("x").Add(1).Build();

    private readonly StageBench _bench = ToyKinds.Bench(ToyKinds.Kind("declaring", stage =>
        {
            stage.Gives(stage.Settings.Texts("declares"));
            return _ => new StageOutput().Add("counts", One);
        }), ToyKinds.Kind("silent", _ => _ => new StageOutput().Add("counts", One)));

    public void Dispose() => _bench.Dispose();

    [Theory]
    [InlineData(
        "data = \"source.count\"",
        "line 3, stage.sum.data: There is no table \"source.count\". Did you mean \"source.counts\"?"
    )]
    [InlineData(
        "data = \"source\"",
        "There is no table \"source\". That stage gives: source.counts, source.results, source.findings."
    )]
    [InlineData("data = \"source.counts\"\nonly_if = \"source.cuonts\"", "line 4, stage.sum.only_if: There is no table")]
    public void A_wrong_table_name_is_found_in_planning(string reading, string message)
    {
        var mistake = Assert.Throws<PipelineException>(() =>
            _bench.Plan(Pipeline(reading, "declaring", "declares = \"counts\""))
        );
        Assert.Contains(message, mistake.Message);
    }

    [Fact]
    public void A_kind_that_declares_nothing_still_runs() =>
        Assert.Equal(1, _bench.Run(Pipeline("data = \"source.counts\"", "silent", "")).Results["sum"]);

    [Fact]
    public void A_stage_with_wrong_settings_is_not_also_said_to_lack_its_tables()
    {
        var mistake = Assert.Throws<PipelineException>(() =>
            _bench.Plan(Pipeline("data = \"source.counts\"", "declaring", "declars = \"counts\""))
        );
        Assert.Contains("declars", mistake.Message);
        Assert.DoesNotContain("no table", mistake.Message);
    }

    [Fact]
    public void A_kind_cannot_give_a_table_that_it_left_out()
    {
        var fault = Assert.Throws<InvalidOperationException>(() => _bench.Run("[stage.source]\nkind = \"declaring\""));
        Assert.Contains("source.counts", fault.Message);
    }

    private static string Pipeline(string reading, string kind, string settings) =>
        $"[stage.sum]\nkind = \"total\"\n{reading}\n[stage.source]\nkind = \"{kind}\"\n{settings}";
}
