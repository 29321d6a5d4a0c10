using System.Text;

namespace Quadrat.Cli.Tests.Commands;

/// <summary>Mistakes in a pipeline's files know their pipeline and place.</summary>
public sealed class MistakeTests : IDisposable
{
    private readonly TinyStudy _study = new();

    public void Dispose() => _study.Dispose();

    [Fact]
    public void Json_gives_each_mistakes_place_as_fields()
    {
        _study.Edit(TinyStudy.PipelinePath, "results =", "reslts =");
        var mistake = _study.Try("status", "--json").Expect(2).Json["mistakes"]!.AsArray().Single()!;
        Assert.Equal(
            ["p", "pipelines/p.toml", "12", "", "stage.total.reslts", "This key is not known. Did you mean \"results\"?"],
            mistake.AsObject().Select(field => $"{field.Value}")
        );
    }

    [Fact]
    public void A_mistake_that_shows_in_a_run_is_placed_in_its_own_file()
    {
        _study.Write("pipelines/p/more.sql", "SELECT\n  nn FROM counts");
        _study.AddToPipeline("[stage.more]\nkind = \"sql\"\nfile = \"more.sql\"");
        var stages = _study.Try("run", "--json").Expect(2).Json["stages"]!.AsArray();
        var mistake = stages.Single(stage => stage!["mistakes"] is not null)!["mistakes"]![0]!;
        Assert.Equal("p pipelines/p/more.sql 2", $"{mistake["pipeline"]} {mistake["file"]} {mistake["line"]}");
    }

    [Fact]
    public void A_message_that_quotes_another_pipelines_file_does_not_mark_its_report()
    {
        _study.Built().Write("pipelines/q.toml", "[stage.a]\nkind = \"x\\npipelines/p.toml\"");
        _study.Try("run").Expect(2, "\npipelines/p.toml");
        Assert.False(File.Exists(_study.PathOf("reports/p/STALE.txt")));
    }

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    [InlineData("windows-1252")]
    public void A_pipelines_files_may_be_saved_in_any_usual_encoding(string name)
    {
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);
        var toml = $"title = \"Río – €\"\n{TinyStudy.Pipeline}[stage.river]\nkind = \"sql\"\nfile = \"river.sql\"";
        File.WriteAllText(_study.PathOf(TinyStudy.PipelinePath), toml, encoding);
        Directory.CreateDirectory(_study.PathOf("pipelines/p"));
        File.WriteAllText(_study.PathOf("pipelines/p/river.sql"), "SELECT 'Río' AS name", encoding);
        File.WriteAllText(_study.PathOf("pipelines/p/report.md"), "Año", encoding);
        Assert.Equal(["Río"], _study.Built().Rows("SELECT name FROM p_river"));
        Assert.All(["Río – €", "Año"], text => Assert.Contains(text, _study.Read("reports/p/report.md")));
    }

    [Theory]
    [InlineData("a = ", "[", "")]
    [InlineData("a = ", "{ b = ", "")]
    [InlineData("[stage.a]\nb", ".b", " = 1")]
    public void Deep_nesting_is_refused_in_Quadrats_own_words(string start, string step, string end)
    {
        _study.Write(TinyStudy.PipelinePath, start + string.Concat(Enumerable.Repeat(step, 500)) + end);
        var errors = _study.Try("status").Expect(2, "pipelines/p.toml line ", "nested more than 32 deep").Errors;
        Assert.DoesNotContain("MaxDepth", errors);
    }

    [Fact]
    public void A_name_that_Windows_keeps_is_refused_there_and_warned_of_elsewhere()
    {
        _study.Edit(TinyStudy.PipelinePath, "[stage.total]", "[stage.Aux]");
        _study.Try("run").Expect(OperatingSystem.IsWindows() ? 2 : 0, "Windows cannot have a file or folder called \"Aux\"");
    }
}
