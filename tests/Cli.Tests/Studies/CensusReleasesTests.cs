using Quadrat.Support;

namespace Quadrat.Cli.Tests.Studies;

/// <summary>The three real releases of the cactus census, dropped into one workspace in turn.</summary>
[Trait("Category", "Long")]
public class CensusReleasesTests
{
    private static readonly string[] FromTheCensus =
    [
        "buds",
        "flowering",
        "growth",
        "growth_skew_normal",
        "growth_smooth",
        "growth_student",
        "recruits",
        "survival",
        "survival_smooth",
        "turnover",
        "viability",
    ];

    [Fact]
    public void Each_release_refits_only_the_census_models_and_its_diff_accounts_for_every_row()
    {
        using var workspace = TestWorkspace.OnPublished("cholla");
        File.Delete(workspace.PathOf("data/raw/cholla/cholla_demography_20042023.csv"));
        Drop(workspace, "earlier/cholla_demography_20042018.csv");
        foreach (var release in new[] { "earlier/cholla_demography_20042021.csv", "cholla_demography_20042023.csv" })
        {
            var rowsBefore = workspace.Results("cholla")["rows.census"];
            var refitted = Drop(workspace, release)
                .Where(stage => stage.Contains("/fit-"))
                .Select(stage => stage.Split("/fit-")[1])
                .ToHashSet();
            Assert.ProperSuperset(new HashSet<string> { "growth", "survival" }, refitted);
            Assert.Subset(FromTheCensus.ToHashSet(), refitted);

            var rows = workspace.Quadrat("diff", "--json").Json["pipelines"]![0]!["rows"]!.AsArray();
            Assert.Equal(
                workspace.Results("cholla")["rows.census"] - rowsBefore,
                rows.Sum(row => (int)row!["added"]! - (int)row["removed"]!)
            );
        }

        workspace.Quadrat("verify").Expect(0, " 0 differ");
    }

    private static IReadOnlyList<string> Drop(TestWorkspace workspace, string release)
    {
        workspace.Write(
            $"data/raw/cholla/{Path.GetFileName(release)}",
            File.ReadAllBytes(PublishedData.PathOf($"cholla/{release}"))
        );
        return workspace.Run();
    }
}
