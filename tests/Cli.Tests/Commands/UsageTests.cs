namespace Quadrat.Cli.Tests.Commands;

public class UsageTests
{
    public static TheoryData<string> Commands =>
        ["init", "run", "status", "graph", "check", "history", "diff", "verify", "query", "export", "gc", "watch"];

    [Theory]
    [MemberData(nameof(Commands))]
    public void Every_command_has_help_with_an_example(string command)
    {
        using var nowhere = new TestWorkspace();
        nowhere.Quadrat(command, "--help").Expect(0, "Usage:", $"Example:\n  quadrat {command} ");
    }

    [Theory]
    [InlineData("rnu", "Did you mean \"run\"?")]
    [InlineData("run --froce", "Did you mean \"--force\"?")]
    [InlineData("run mos", "Did you mean \"moss\"?")]
    [InlineData("run moss/fit-grwth", "Did you mean \"moss/fit-growth\"?")]
    [InlineData("run --profile papr", "Did you mean \"paper\"?")]
    [InlineData("run --jobs 0", "whole number of 1 or more")]
    [InlineData("run --executor pbs", "slurm")]
    [InlineData("history 7", "There is no run 7")]
    [InlineData("history last", "RUN takes a whole number")]
    [InlineData("diff 1 two", "RUN takes a whole number")]
    [InlineData("export --run last", "--run takes a whole number")]
    [InlineData("init . chola", "Did you mean \"cholla\"?")]
    [InlineData("init . --from somewhere", "Add --published")]
    [InlineData("export --to {0}/data/raw", "cannot go into")]
    public void Wrong_usage_exits_with_2_and_a_hint(string command, string hint)
    {
        using var study = new SmallStudy();
        study.Try([.. command.Split(' ').Select(word => word.Replace("{0}", study.Root))]).Expect(2, hint);
    }

    [Fact]
    public void With_json_even_a_refusal_is_one_object()
    {
        using var nowhere = new TestWorkspace();
        Assert.Contains("is not a workspace", (string?)nowhere.Try("status", "--json").Expect(2).Json["error"]);
    }

    [Fact]
    public void The_graph_links_each_stage_to_what_it_reads()
    {
        using var study = new SmallStudy();
        study
            .Quadrat("graph")
            .Expect(0, "flowchart LR", "s0[\"census (ingest)\"]", "s0 --> s1", "s1 --> s2", "s0 --> s3", "s4 --> s5");
        Assert.False(Directory.Exists(study.PathOf("data/derived")));
    }
}
