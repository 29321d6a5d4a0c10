namespace Quadrat.Cli.Tests.Commands;

public sealed class ProposedCorrectionTests : TestWorkspace
{
    private const string Proposals = "reports/p/proposed_corrections.csv";

    [Fact]
    public void Answered_proposals_mend_bad_cells_failed_rules_and_repeated_rows()
    {
        Write("data/raw/p/plants.csv", "tag,size\na,tall\nb,660\nc,5\nc,5\n");
        Write(
            "pipelines/p.toml",
            """
            [stage.plants]
            kind = "ingest"
            files = "plants.csv"
            key = "tag"
            columns = { tag = "text", size = "real" }

            [stage.giants]
            kind = "check"
            data = "plants"
            rules = [{ name = "Giant", where = "size > 100", column = "size" }]
            """
        );
        Try("check").Expect(3, Proposals);
        var proposed = Read(Proposals);
        var answered = proposed
            .Replace("plants,tag=a,size,tall,,,", "plants,tag=a,size,tall,7,From the sheet,")
            .Replace("plants,tag=b,size,660,,,", "plants,tag=b,size,660,66,Slipped point,")
            .Replace("plants,\"tag=c; _line=5\",*,,,,", "plants,\"tag=c; _line=5\",*,,,Typed twice,");

        Write(Proposals, answered);
        Try("check").Expect(3, "not renewed");
        Assert.Equal(answered, Read(Proposals));

        Write("pipelines/p/corrections.csv", answered);
        Write(Proposals, proposed);
        Try("check").Expect(0, "0 errors, 0 warnings");
        Assert.Equal(["a,7", "b,66", "c,5"], Rows("SELECT tag, size FROM p_plants ORDER BY tag"));
        Assert.False(File.Exists(PathOf(Proposals)));
    }
}
