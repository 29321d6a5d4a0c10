using Quadrat.Core.Problems;
using Quadrat.Support;

namespace Quadrat.Transform.Tests.Codes;

public sealed class CodesKindTests : IDisposable
{
    private const string Toml = """
        [stage.coded]
        kind = "codes"
        data = "census"
        table = "codes.csv"
        columns = { ground = "now", ground_next = "next" }

        """;

    private readonly StageBench _bench = TransformBench
        .Over("now next", ["OAK", "Bare  rock"], ["lost", "oka"], ["OKA", null])
        .PipelineFile("codes.csv", "Code;Value\r\noak;wood\r\n bare rock ;open\r\nlost;\r\n");

    public void Dispose() => _bench.Dispose();

    [Fact]
    public void Codes_match_in_any_case_and_a_new_one_warns_once_at_its_first_row()
    {
        var table = _bench.Run(Toml + "default = \"other\"")["coded"];
        Assert.Equal("wood,,other,open,other,", string.Join(',', table.Texts("ground").Concat(table.Texts("ground_next"))));
        var warning = Assert.Single(_bench.Findings);
        Assert.Equal((Severity.Warning, 3, "next"), (warning.Severity, warning.Line, warning.Column));
        Assert.Contains("close to \"oak\"", warning.Message);
        Assert.Equal([1, 1, 1, 2], _bench["coded.counts"].Numbers("cells"));
    }

    [Fact]
    public void Without_a_default_a_new_code_is_an_error() => Assert.Throws<BadDataException>(() => _bench.Run(Toml));

    [Fact]
    public void A_code_with_two_meanings_is_refused()
    {
        _bench.PipelineFile("codes.csv", "code,value\noak,wood\nOak,open\n");
        Assert.StartsWith("pipelines/test/codes.csv line 3", Assert.Throws<PipelineException>(() => _bench.Run(Toml)).Message);
    }
}
