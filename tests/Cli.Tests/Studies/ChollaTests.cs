using Quadrat.Samples.Cholla;
using Quadrat.Support;

namespace Quadrat.Cli.Tests.Studies;

/// <summary>The cactus pipeline's fits, projection and report.</summary>
public class ChollaTests(BuiltSamples samples)
{
    private const string Pipeline = "pipelines/cholla.toml";
    private const string Census = "data/raw/cholla/cholla_demography_20042023.csv";

    public static TheoryData<string, string, double> PlantedTerms =>
        new()
        {
            { "growth", "size", ChollaTruth.Growth.Slope },
            { "growth", "log_sd.size", ChollaTruth.GrowthLogSdSlope },
            { "survival", "size", ChollaTruth.Survival.Slope },
            { "flowering", "size", ChollaTruth.Flowering.Slope },
            { "buds", "size", ChollaTruth.Buds.Slope },
            { "buds", "shape", ChollaTruth.BudShape },
            { "viability", "liom", ChollaTruth.Viability.Shift[(int)Partner.Liom] },
            { "turnover", "to_liom.liom", ChollaTruth.Turnover[Partner.Liom].Shift[(int)Partner.Liom] },
            { "seeds", "crem", ChollaTruth.Seeds.Shift[(int)Partner.Crem] },
            { "recruits", "intercept", ChollaTruth.RecruitMean },
        };

    [Theory]
    [MemberData(nameof(PlantedTerms))]
    public void The_sample_gives_back_its_parameters(string model, string term, double planted)
    {
        var estimate = samples["cholla"]
            .Quadrat("query", "--json", $"SELECT mean, sd FROM cholla_fit_{model} WHERE term = '{term}'")
            .Json["rows"]!;

        Assert.Equal(planted, (double)estimate[0]!["mean"]!, 3.5 * (double)estimate[0]!["sd"]!);
    }

    [Fact]
    public void The_sample_report_opens_with_the_planted_benefit_and_has_every_figure()
    {
        var (results, report) = (samples["cholla"].Results("cholla"), samples["cholla"].Read("reports/cholla/report.md"));

        AssertConverged(results);
        Assert.Contains("**Ants help the cactus", report);
        Assert.Contains($"growth rate is {results["lambda_s.release.all"]:F3} a year", report);
        Assert.Equal(
            3 * 3 * 8,
            results.Keys.Count(key => key.Split('.') is ["lambda" or "lambda_s" or "lambda_s_synchronous", _, _])
        );
        Assert.Equal(
            results["lambda.release.all"] - results["lambda.release.none"],
            results.Where(result => result.Key.StartsWith("ltre.all.", StringComparison.Ordinal)).Sum(result => result.Value),
            1e-8
        );
        string[] figures =
        [
            "answer",
            "partner-frequencies",
            "herbivory",
            "growth-rates",
            "mixes",
            "ltre",
            "survival-by-partner",
            "vital-rates",
            "year-effects-by-partner",
            "turnover",
            "stable-structure",
            "reproductive-value",
            "elasticities",
            "forecast",
            "growth-families",
            "smooth-curves",
            "life-cycle",
            "kernel-survive",
        ];
        Assert.All(figures, figure => Assert.Contains($"{figure}.svg", report));
    }

    [Fact]
    public void Another_family_of_growth_is_one_line_and_refits_nothing()
    {
        using var workspace = samples.CopyOf("cholla");
        workspace.Edit(Pipeline, "growth = \"fit-growth\"", "growth = \"fit-growth_student\"");
        workspace.Edit(Pipeline, "draws = 150", "draws = 5");

        Assert.Equal(["cholla/projection", "cholla/report"], workspace.Run());
        Assert.Contains("uses Student-t growth", workspace.Read("reports/cholla/report.md"));
    }

    [Fact]
    public void The_real_census_reaches_the_reference_values_and_is_not_refitted_for_nothing()
    {
        using var workspace = TestWorkspace.OnPublished("cholla");

        workspace.Run();

        var results = workspace.Results("cholla");
        var reference = File.ReadLines(Repository.PathOf("tests/Cli.Tests/Studies/Reference/cholla.csv")).Skip(1);
        Assert.All(reference.Select(line => line.Split(',')), row =>
            Assert.Equal(double.Parse(row[1]), results[row[0]], double.Parse(row[2]))
        );
        AssertConverged(results);
        workspace.Quadrat("verify");
        Assert.Empty(workspace.Run());

        var lines = File.ReadAllLines(workspace.PathOf(Census));
        File.WriteAllLines(workspace.PathOf(Census), [lines[0], .. lines[1..].Reverse()]);
        workspace.Edit(Census, "RETAGGED", "given a new tag");
        Assert.DoesNotContain(workspace.Run(), stage => stage.Contains("/fit-") || stage.Contains("/projection"));

        workspace.Edit(Pipeline, "[stage.fit-seeds]", "[stage.fit-seeds]\npriors = { crem = \"normal(0, 1)\" }");
        workspace.Try("status").Expect(0, "cholla/fit-seeds", "priors", "cholla/projection");
        Assert.Equal(["cholla/fit-seeds"], workspace.Run("cholla/fit-seeds"));
    }

    [Theory]
    [Trait("Category", "Long")]
    [InlineData(2018)]
    [InlineData(2021)]
    public void An_earlier_release_runs_through_to_a_report_with_no_edit(int year)
    {
        using var workspace = TestWorkspace.OnPublished("cholla");
        var release = ChollaSample.CensusName(year);
        File.Delete(workspace.PathOf(Census));
        File.Copy(PublishedData.PathOf($"cholla/earlier/{release}"), workspace.PathOf($"data/raw/cholla/{release}"));

        workspace.Run();

        var results = workspace.Results("cholla");
        AssertConverged(results);
        Assert.InRange(results["lambda_s.release.all"], results["lambda_s.release.none"], 1.01);
        Assert.Contains("Ants help the cactus", workspace.Read("reports/cholla/report.md"));
    }

    private static void AssertConverged(IReadOnlyDictionary<string, double> results)
    {
        var models = results
            .Keys.Select(key => key.Split('.'))
            .Where(key => key is ["diagnostics", _, "rhat"])
            .Select(key => key[1])
            .ToList();
        Assert.Equal(16, models.Count);
        Assert.All(models, model => Assert.InRange(results[$"diagnostics.{model}.rhat"], 0.99, 1.01));
        Assert.All(models, model => Assert.InRange(results[$"diagnostics.{model}.ess_bulk"], 400, double.MaxValue));
    }
}
