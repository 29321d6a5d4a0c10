using Quadrat.Analyses.Coexistence;
using Quadrat.Analyses.Tests.Gillespie;
using Quadrat.Core.Problems;
using Quadrat.Core.Tables;
using Quadrat.Statistics.Fitting;
using Quadrat.Support;

namespace Quadrat.Analyses.Tests.Coexistence;

/// <summary>From plots with exact seed counts, through fits, to outcomes that are known.</summary>
public sealed class CoexistenceKindTests : IDisposable
{
    private const string BevertonHolt = "exp(a) / (1 + crowding)";
    private const string BevertonHoltRate = "eta - 1";

    private readonly StageBench _bench = new(new FitKind(), new CoexistenceKind());

    [Fact]
    public void Mirror_images_that_were_sampled_apart_are_compared_in_one_place()
    {
        GiveMirrorImages();

        Run(2, BevertonHolt, "salt", BevertonHoltRate, "");

        Assert.Equal(1, _bench.Results["outcome.all.A_m.B_m.coexist"]);
        Assert.Equal(0, _bench.Results["median.log_fitness_ratio.all.A_m.B_m"], 0.03);
        Assert.Equal("0.5", _bench["out.covariates"].Texts("value").Single());
        Assert.Empty(Warnings());

        Run(2, BevertonHolt, "salt", BevertonHoltRate, "at = { salt = 1 }");

        Assert.Equal(1, _bench.Results["median.A.m.all.lambda"] / (4000 * Math.Exp(-2)), 0.02);
    }

    [Fact]
    public void Environments_may_lie_along_a_gradient_and_mistakes_in_them_are_named()
    {
        GiveMirrorImages();

        Run(2, BevertonHolt, "salt", BevertonHoltRate, "environment = \"salt\"\nenvironments = [0, 0.25, 2]");

        Assert.Equal(1, _bench.Results["median.B.m.0.25.lambda"] / (4000 * Math.Exp(-0.5)), 0.02);
        Assert.Equal(1, _bench.Results["outcome.0.25.A_m.B_m.coexist"]);
        Assert.Equal(["outside the plots", "outside the plots"], Warnings());

        Run(2, BevertonHolt, "salt", "log(eta)", "environments = \"all\"");

        Assert.Equal(["model differs from its fit"], Warnings());
        var mistake = Assert.Throws<PipelineException>(() => Run(2, BevertonHolt, "salt", BevertonHoltRate, "at.slat = 1"));
        Assert.Contains("Did you mean \"salt\"?", mistake.Message);
    }

    [Fact]
    public void Residents_that_cycle_are_invaded_over_their_cycles()
    {
        double[][] alphas =
        [
            [0.1, 0.05],
            [0.12, 0.1],
        ];
        GivePlots(2, (focal, plants, _) => 100 * Math.Exp(-alphas[focal][0] * plants[0] - alphas[focal][1] * plants[1]));

        Run(2, "exp(a - crowding)", "1", "log(eta)", "", hasSeedBank: true);

        // B could not invade A's equilibrium, but its seed bank carries it from one of A's crashes to the next.
        var medians = _bench["out.scenarios"];
        Assert.Equal(1, _bench.Results["outcome.all.A_m.B_m.coexist"]);
        Assert.Equal(1.88, medians.Single("first_invasion"), 0.15);
        Assert.Equal(2.75, medians.Single("second_invasion"), 0.15);
    }

    [Fact]
    public void Three_species_that_coexist_in_pairs_need_not_coexist_together()
    {
        // C holds its own against either rival, but not against both.
        double[][] alphas =
        [
            [0.2, 0.02, 0.1],
            [0.02, 0.2, 0.1],
            [0.14, 0.14, 0.2],
        ];
        GivePlots(3, (focal, plants, _) => 5000 / (1 + alphas[focal].Zip(plants, (alpha, count) => alpha * count).Sum()));

        Run(3, BevertonHolt, "1", BevertonHoltRate, "years = 200\ncommunity_draws = 100");

        var results = _bench.Results;
        var subsets = _bench["out.subsets"];
        var last = _bench["out.projection"].Rows("year", 200);
        Assert.All(["A_m.B_m", "A_m.C_m", "B_m.C_m"], pair => Assert.Equal(1, results[$"outcome.all.{pair}.coexist"]));
        Assert.Equal(0, results["community.all.m.feasible"]);
        Assert.Equal([1, 1, 0], _bench["out.persistence"].Numbers("share"));
        Assert.Equal("A + B", subsets.Rows("reached", 1).Texts("subset").Single());
        Assert.Equal("A + B", subsets.Rows("uninvadable", 1).Texts("subset").Single());
        Assert.Equal(6, subsets.Rows("stable", 1).RowCount);
        Assert.Equal(1, last.Rows("species", "A").Single("median") / (4999 / 0.22), 0.02);
    }

    [Theory]
    [InlineData("zero_inflated_poisson")]
    [InlineData("hurdle_poisson")]
    public void Plants_that_set_no_seed_lower_the_fecundity(string family)
    {
        // Of every four plots with the same neighbours, the first is barren.
        var plot = 0;
        GivePlots(2, (focal, plants, _) => plot++ % 4 == 0 ? 0 : 4000 / (1 + 0.2 * plants[focal] + 0.12 * plants[1 - focal]));

        Run(2, BevertonHolt, "1", BevertonHoltRate, "", family: family);

        Assert.Equal(0.75, _bench.Results["median.A.m.all.lambda"] / 4000, 0.03);
    }

    [Theory]
    [InlineData("lognormal", "seeds")]
    [InlineData("gaussian", "log(seeds)")]
    public void Lambda_of_a_lognormal_fit_is_its_mean_and_not_its_median(string family, string response)
    {
        GiveLogarithmsSpreadBy(0.8);

        Run(2, "a - crowding", "1", "log(eta)", "", family: family, response: response);

        // The median is 4000, and the fitted sigma is a little above 0.8 since there are only 36 plots.
        Assert.Equal(Math.Exp(0.8 * 0.8 / 2), _bench.Results["median.A.m.all.lambda"] / 4000, 0.15);
        Assert.Empty(Warnings());
    }

    [Fact]
    [Trait("Category", "Long")]
    public void Another_transformed_response_is_said_to_give_no_mean()
    {
        GiveLogarithmsSpreadBy(0.8);

        Run(2, "a - crowding", "1", "log(eta)", "", family: "gaussian", response: "log(seeds + 1)");

        Assert.Contains("lambda is not a mean", Warnings());
    }

    public void Dispose() => _bench.Dispose();

    private static char Name(int species) => (char)('A' + species);

    // The fits have warnings of their own, since exact counts vary less than Poisson ones.
    private List<string> Warnings() => [.. _bench["out.findings"].Rows("severity", "warning").Texts("rule").OfType<string>()];

    private void GiveLogarithmsSpreadBy(double sd)
    {
        var plot = 0;
        GivePlots(2, (focal, plants, _) =>
        {
            var error = plot++ % 2 == 0 ? sd : -sd;
            return 4000 * Math.Exp(error - 0.2 * plants[focal] - 0.12 * plants[1 - focal]);
        });
    }

    private void GiveMirrorImages() =>
        GivePlots(2, (focal, plants, salt) => 4000 * Math.Exp(-2 * salt) / (1 + 0.2 * plants[focal] + 0.12 * plants[1 - focal]));

    /// <summary>Three densities in every combination. The first species is mostly at salt 0, and the others at 1.</summary>
    private void GivePlots(int count, Func<int, int[], int, double> seeds)
    {
        for (var focal = 0; focal < count; focal++)
        {
            var plots = new TableBuilder(["salt", "seeds", .. Enumerable.Range(0, count).Select(species => $"n{Name(species)}")]);
            for (var plot = 0; plot < 4 * Math.Pow(3, count); plot++)
            {
                int[] plants = [.. Enumerable.Range(0, count).Select(species => plot / 4 / (int)Math.Pow(3, species) % 3 * 5)];
                var salt = (plot % 4 == 0) == (focal == 0) ? 1 : 0;
                plots.Add([salt, (long)Math.Round(seeds(focal, plants, salt)), .. plants.Cast<object>()]);
            }

            _bench.Given($"plots-{Name(focal)}", plots.Build());
        }
    }

    private void Run(
        int count,
        string mean,
        string covariates,
        string vitalRate,
        string settings,
        bool hasSeedBank = false,
        string family = "poisson",
        string response = "seeds"
    )
    {
        var names = Enumerable.Range(0, count).Select(Name).ToList();
        var fits = names.Select(name =>
            $$"""
                [stage.fit-{{name}}]
                kind = "fit"
                data = "plots-{{name}}"
                family = "{{family}}"
                formula = ["{{response}} ~ {{mean}}", "a ~ {{covariates}}", "crowding ~ 0 + n{{string.Join(" + n", names)}}"]
                priors = { a = "normal(0, 5)", crowding = { prior = "normal(0, 1)", lower = 0 } }
                draws = 250
                warmup = 1000

                """
        );
        var species = names.Select(name =>
            $$"""
                species.{{name}}.column = "n{{name}}"
                species.{{name}}.most_plants = 50000
                species.{{name}}.data = "plots-{{name}}"
                species.{{name}}.fits.m = "fit-{{name}}"
                species.{{name}}.germination = {{(name == 'B' && hasSeedBank ? 0.5 : 1)}}
                species.{{name}}.seed_survival = 0.8

                """
        );
        _bench.Run(
            $$"""
            format = 1
            {{string.Concat(fits)}}
            [stage.out]
            kind = "coexistence"
            models.m = { lambda = "exp(a)", alpha = "crowding", vital_rate = "{{vitalRate}}" }
            {{string.Concat(species)}}
            {{settings}}
            """
        );
    }
}
