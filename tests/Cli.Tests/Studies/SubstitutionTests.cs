namespace Quadrat.Cli.Tests.Studies;

public sealed class SubstitutionTests(BuiltSamples samples)
{
    private const string Species = "data/raw/substitution/species.csv";
    private const string Report = "reports/substitution/report.md";

    [Fact]
    public void The_published_network_is_rebuilt()
    {
        using var workspace = samples.CopyOf("substitution");
        var results = workspace.Results("substitution");

        workspace.Quadrat("verify").Expect(0, "abundance.substituting.B3");
        Assert.Equal(2.569, results["abundance.declining.B2"], 0.05);
        Assert.Equal(1, results["residents_lost.declining"]);
        Assert.Equal(0, results["residents_lost_without_competition.declining"]);
        Assert.Contains("B2 is lost.", workspace.Read(Report));
        Assert.Contains("published parameter values", workspace.Read(Report));
    }

    [Fact]
    public void Fifty_species_need_only_their_table()
    {
        using var workspace = WithSmallSweep();
        var random = new Random(1);
        var rows = Enumerable
            .Range(0, 50)
            .Select(i =>
                $"<i>{i}</i>,{(i % 2 == 0 ? "plant" : "pollinator")},{(i == 49 ? "invader" : "resident")},"
                + $"1.2,1,{i * 0.12},0.3,{random.NextDouble()},0.4,0.01\n"
            );
        workspace.Write(Species, $"{workspace.Read(Species).Split('\n')[0]}\n{string.Concat(rows)}");

        workspace.Run();

        Assert.Equal(
            50,
            workspace
                .Results("substitution")
                .Count(result =>
                    result.Key.StartsWith("equilibrium.substituting.", StringComparison.Ordinal) && result.Value >= 0
                )
        );
        Assert.DoesNotContain("<i>", workspace.Read("reports/substitution/report.html"));
        Assert.DoesNotContain("Published against rebuilt", workspace.Read(Report));
    }

    [Fact]
    public void Unbounded_mutualism_is_reported_as_such()
    {
        using var workspace = WithSmallSweep();
        workspace.Edit(Species, "1.2,0.4,0.15", "1.2,0.4,90");

        workspace.Run();

        var results = workspace.Results("substitution");
        Assert.Equal((0, 1), (results["unbounded.declining"], results["unbounded.substituting"]));
        Assert.Equal(double.NaN, results["equilibrium.substituting.R1"]);
        Assert.Contains("**Mutualism is unbounded** in the substituting scenario", workspace.Read(Report));
    }

    [Theory]
    [InlineData("6,1.5,2,0.2", "6,0,2,0.2", "species.csv line 5, niche_width", "not above zero")]
    [InlineData("1.2,0.4,0.15", "1.2,-0.4,0.15", "species.csv line 6, matching_width", "not above zero")]
    [InlineData("B2,", "B1,", "species.csv line 5", "B1")]
    public void A_faulty_species_is_named_by_line(string right, string wrong, string place, string cause)
    {
        using var workspace = TestWorkspace.OnSample("substitution");
        workspace.Edit(Species, right, wrong);

        workspace.Try("check").Expect(3, place, cause);
    }

    private static TestWorkspace WithSmallSweep()
    {
        var workspace = TestWorkspace.OnSample("substitution");
        workspace.Edit("pipelines/substitution.toml", "cells = 15", "cells = 2");
        workspace.Edit("pipelines/substitution.toml", "cells = 5", "cells = 1");
        return workspace;
    }
}
