using System.Text;
using System.Text.RegularExpressions;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using Quadrat.Statistics.Randomness;
using Quadrat.Support;

namespace Quadrat.Cli.Tests.Studies;

/// <summary>
/// The manual's invented lichen: a full report from its one pipeline file, on a census simulated a thallus at a time.
/// </summary>
public partial class OwnStudyTests
{
    private const double GrowthSd = 0.25;
    private const double RecruitsPerApothecium = 0.04;
    private const double RecruitMean = 1.5;
    private const double RecruitSd = 0.5;

    [Fact]
    public void The_documented_lichen_gets_a_full_projection_report_that_recovers_its_growth_rate()
    {
        var page = File.ReadAllText(Repository.PathOf("docs/your-own-study.md"));
        using var workspace = new TestWorkspace();
        workspace.Write("pipelines/lichen.toml", TomlBlock().Match(page).Groups[1].Value);
        workspace.Write("data/raw/lichen/thalli.csv", Census());

        workspace.Quadrat("check", "lichen");
        workspace.Run("lichen");

        var (results, report) = (workspace.Results("lichen"), workspace.Read("reports/lichen/report.md"));
        Assert.Equal(TrueLambda(), results["lambda"], 0.025);
        Assert.Equal(TrueLambda(), results["lambda_s"], 0.025);
        Assert.Equal(1, results["elasticity.survival"] + results["elasticity.fecundity"], 1e-6);
        Assert.All(["r0", "generation_time", "life_expectancy", "forecast.median"], key => Assert.True(results[key] > 0, key));
        Assert.Contains($"**{results["lambda_s"]:F3}** a year", report);
        string[] figures =
        [
            "outlook",
            "vital-rates",
            "year-effects",
            "stable-structure",
            "reproductive-value",
            "elasticities",
            "forecast",
        ];
        Assert.All(figures, figure => Assert.Contains("<svg", workspace.Read($"reports/lichen/figures/projection-{figure}.svg")));
        Assert.DoesNotMatch("(?i)partner|seed bank|undefined|†", report);
    }

    private static double Survival(double size) => SpecialFunctions.Logistic(0.2 + 0.4 * size);

    private static double NextSize(double size) => 0.75 + 0.88 * size;

    private static double Apothecia(double size) => Math.Exp(-2 + 0.75 * size);

    private static string Census()
    {
        var random = new RandomStream(1);
        var csv = new StringBuilder("rock,thallus,year,area_mm2,apothecia\n");
        var living = Enumerable.Range(1, 300).Select(tag => (Tag: tag, Size: 1 + 5.5 * random.NextDouble())).ToList();
        var tags = living.Count;
        for (var year = 2015; year <= 2022; year++)
        {
            var apothecia = living.ConvertAll(thallus => Poisson.Sample(random, Apothecia(thallus.Size)));
            foreach (var ((tag, size), count) in living.Zip(apothecia))
            {
                csv.Append($"R{1 + tag % 4},{tag},{year},{Math.Exp(size):F2},{count}\n");
            }

            living =
            [
                .. living
                    .Where(thallus => random.NextDouble() < Survival(thallus.Size))
                    .Select(thallus => (thallus.Tag, Normal.Sample(random, NextSize(thallus.Size), GrowthSd))),
                .. Enumerable
                    .Range(0, Poisson.Sample(random, RecruitsPerApothecium * apothecia.Sum()))
                    .Select(_ => (++tags, Normal.Sample(random, RecruitMean, RecruitSd))),
            ];
        }

        return csv.ToString();
    }

    /// <summary>By the midpoint rule on densities, which shares nothing with the product's kernel.</summary>
    private static double TrueLambda()
    {
        const double width = 0.1;
        var kernel = Matrix<double>.Build.Dense(100, 100, (to, from) => width * Transition(-1 + width * to, -1 + width * from));
        return kernel.Evd().EigenValues.Max(value => value.Real);

        static double Transition(double next, double size) =>
            Survival(size) * Normal.PDF(NextSize(size), GrowthSd, next)
            + RecruitsPerApothecium * Apothecia(size) * Normal.PDF(RecruitMean, RecruitSd, next);
    }

    [GeneratedRegex("```toml\r?\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex TomlBlock();
}
