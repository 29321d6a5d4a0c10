using Quadrat.Samples.Beetles;
using Quadrat.Statistics.Randomness;

namespace Quadrat.Cli.Tests.Studies;

public class BeetlesTests(BuiltSamples samples)
{
    private const string Spread = "data/raw/beetles/BeetleControl_CompleteData_clean.csv";
    private const string Assay = "data/raw/beetles/dispersal_experiment_clean.csv";

    private static readonly string[] Populations = ["initial", "core", "edge", "control"];

    [Fact]
    public void The_planted_diffusion_coefficients_come_back()
    {
        var results = samples["beetles"].Results("beetles");
        var ratios = (
            from species in BeetleTruth.Species
            from environment in BeetleTruth.Environments
            from population in Populations
            let truth = population == "initial"
                ? BeetleTruth.Stock(species, environment)
                : BeetleTruth.Evolved(species, environment, population)
            select results[$"evolution.diffusion.{species}.{environment}.{population}"] / truth.Diffusion
        ).ToList();

        // The slowest group has about 90 beetles that move, so a standard error of 11%.
        Assert.All(ratios, ratio => Assert.Equal(1, ratio, 0.33));
        Assert.Equal(1, ratios.Average(), 0.05);
        Assert.Equal(1, results["diffusion.pooled"] / BeetleTruth.Assayed.Diffusion, 0.15);
        Assert.True(results["diffusion.pooled.dirichlet_aic_gain"] > 2);
    }

    [Theory]
    [InlineData("castaneum", "wet")]
    [InlineData("confusum", "dry")]
    public void The_controls_and_first_generation_give_back_the_two_species_model(string species, string environment)
    {
        var (results, truth) = (samples["beetles"].Results("beetles"), BeetleTruth.Stock(species, environment));

        Assert.Equal(1, results[$"competition.ricker.{species}.{environment}.R"] / truth.R, 0.13);
        Assert.Equal(1, results[$"competition.ricker.{species}.{environment}.alpha"] / truth.Alpha, 0.15);
        Assert.Equal(1, results[$"competition.ricker.{species}.{environment}.alpha_competitor"] / truth.CompetitorAlpha, 0.2);
        Assert.Equal(1, results[$"competition.diffusion.{species}.{environment}"] / truth.Diffusion, 0.2);
    }

    [Theory]
    [InlineData("wet")]
    [InlineData("dry")]
    public void The_planted_slowing_of_the_front_is_measured_and_forecast(string environment)
    {
        var results = samples["beetles"].Results("beetles");
        var planted = MeanFinalFront(withCompetitor: false) - MeanFinalFront(withCompetitor: true);

        // Fifteen landscapes a treatment give the lag a standard error of about 0.25 patches.
        Assert.Equal(planted, results[$"competition.front.{environment}.generation_6.alone_vs_competitor.difference"], 0.75);
        Assert.Equal(planted, Forecast("alone") - Forecast("competitor"), 0.5);
        Assert.True(results[$"competition.speed.{environment}.alone_vs_competitor.difference"] > 0);
        Assert.True(results[$"competition.speed.{environment}.alone_vs_competitor.p"] < 0.01);

        double Forecast(string treatment) => results[$"competition.forecast.{environment}.{treatment}.castaneum.generation_6"];

        double MeanFinalFront(bool withCompetitor) =>
            Enumerable
                .Range(0, 150)
                .Average(landscape =>
                    Array.FindLastIndex(
                        CompetitionDesign.Landscape(environment, withCompetitor, new RandomStream(1, landscape)).ElementAt(6)[0],
                        count => count >= 10
                    )
                );
    }

    [Fact]
    public void Growth_tests_and_maternal_effects_find_what_was_planted()
    {
        var results = samples["beetles"].Results("beetles");

        Assert.True(results["evolution.growth.confusum.wet.core_vs_edge.p"] < 0.05);
        Assert.True(results["evolution.maternal.growth.confusum.wet.core"] > 0);
        Assert.True(results["evolution.maternal.growth.confusum.wet.edge"] < 0);
    }

    [Fact]
    public void Lost_landscapes_are_left_out_of_the_means()
    {
        var counted = samples["beetles"]
            .Read(Spread)
            .Split('\n')
            .Select(line => line.Split(','))
            .Where(cells => cells is ["0", "24", _, "1", "6", not "NA", _])
            .Select(cells => double.Parse(cells[5]))
            .ToList();

        var row = samples["beetles"]
            .Quadrat(
                "query",
                "--json",
                """
                SELECT n, mean FROM beetles_spread_front_abundance WHERE (harvest, hours, patch, generation) = (0, 24, 1, 6)
                """
            )
            .Json["rows"]![0]!;

        Assert.Equal(8, (int)row["n"]!);
        Assert.Equal(counted.Average(), (double)row["mean"]!, 1e-9);
    }

    [Theory]
    [InlineData(Spread, "\n0,1,2,3,0,0,0\n", "\n", "line 9", "no row for patch 3")]
    [InlineData(Spread, "\n0,1,2,3,0,0,0\n", "\n0,1,2,3,0,NA,0\n", "line 10", "Patch 3 has no count")]
    [InlineData(Spread, "\n0,1,2,3,0,0,0\n", "\n0,1,2,3,0,0,0\n0,1,2,3,0,4,0\n", "line 11", "line 10")]
    [InlineData(Assay, "\n1,1,6,3/4/24,0,0,0,0,", "\n1,1,6,3/4/24,0,NA,NA,0.31,", "line 7", "no calibration weight")]
    public void A_faulty_census_is_named_by_line(string file, string before, string after, string line, string phrase)
    {
        using var workspace = samples.CopyOf("beetles");
        workspace.Edit(file, before, after);

        workspace.Try("check").Expect(3, $"{Path.GetFileName(file)} {line}", phrase);
    }

    [Fact]
    public void Doubtful_counts_are_warnings()
    {
        using var workspace = samples.CopyOf("beetles");
        workspace.Edit(Spread, "\n0,1,2,6,1,0,0\n", "\n0,1,2,6,1,90,95\n");

        workspace
            .Try("check")
            .Expect(0, "More beetles were harvested than were counted", "This patch was empty a generation ago");
    }

    [Fact]
    public void A_new_generation_reruns_only_its_experiment()
    {
        using var workspace = samples.CopyOf("beetles");
        workspace.Write("data/raw/beetles/competition_generation_7.csv", string.Join('\n', CompetitionDesign.Sheet(7)));

        var ran = workspace.Run();

        Assert.All(ran.Except(["beetles/report"]), stage => Assert.StartsWith("beetles/competition-", stage));
        Assert.DoesNotContain("beetles/competition-kernel", ran);
        Assert.Contains("competition.front.wet.alone.generation_7", workspace.Results("beetles").Keys);
    }

    [Fact]
    public void An_experiment_without_files_is_skipped()
    {
        using var workspace = samples.CopyOf("beetles");
        Directory.GetFiles(workspace.PathOf("data/raw/beetles"), "evolution_*").ToList().ForEach(File.Delete);

        workspace.Run();

        Assert.DoesNotContain("## Evolution", workspace.Read("reports/beetles/report.md"));
        Assert.Contains("## Expansion against a competitor", workspace.Read("reports/beetles/report.md"));
    }

    [Fact]
    public void The_published_files_agree_with_R_and_sit_beside_the_simulated_designs()
    {
        using var workspace = TestWorkspace.OnPublished("beetles");

        workspace.Run();

        workspace.Quadrat("verify");
        Assert.Equal(13342, workspace.Results("beetles")["dispersal.beetles"]);
        Assert.Contains("## Spread (real data)", workspace.Read("reports/beetles/report.md"));
        Assert.Contains("## Expansion against a competitor (simulated data)", workspace.Read("reports/beetles/report.md"));
    }
}
