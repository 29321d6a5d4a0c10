using Quadrat.Support;

namespace Quadrat.Analyses.Tests.Projection;

/// <summary>One fixed set of cactus parameters, whose growth rates were computed independently in R.</summary>
public class ReferenceProjectionTests
{
    private static readonly Dictionary<string, double> Parameters = Rows("parameters.csv")
        .Skip(1)
        .ToDictionary(row => row[0], row => double.Parse(row[1]));

    [Fact]
    public void Every_scenario_and_rule_has_the_reference_lambda()
    {
        var expected = Rows("lambda.csv");

        using var bench = Fits().Project(Settings);

        var results = bench.Results;
        Assert.Equal(8, expected.Count - 1);
        foreach (var row in expected.Skip(1))
        {
            Assert.All([1, 2, 3], rule =>
                Assert.Equal(double.Parse(row[rule]), results[$"lambda.{expected[0][rule]}.{row[0]}"], 2e-6)
            );
        }
    }

    private static string Settings =>
        $$"""
            mesh = 1000
            draws = 1
            size_range = [{{Parameters["size.min"]}}, {{Parameters["size.max"]}}]
            forecast.years = 0
            growth = "growth"
            survival = "survival"
            establishment = {{Parameters["seedling_survival"]}}
            recruit_size = { mean = {{Parameters["recruit.mean"]}}, sd = {{Parameters["recruit.sd"]}} }
            seed_banks = [{ germination = {{Parameters["germination1"]}} }, { germination = {{Parameters["germination2"]}} }]
            fecundity.flowering = "flowering"
            fecundity.buds = "buds"
            fecundity.viability = "viability"
            fecundity.seeds = { fit = "seeds", same_as = { other = "vacant" } }
            fecundity.fruit_survival = { fit = "fruit", power = 2 }
            partners.column = "ant"
            partners.vacant = "vacant"
            partners.names = ["crem", "liom", "other"]
            partners.turnover = "turnover"
            rules = ["release", "frequency", "equal"]
            """;

    private static KnownFits Fits()
    {
        string[] states = ["vacant", "crem", "liom", "other"];
        var fits = new KnownFits { Levels = { ["ant"] = states, ["next"] = states } };
        fits.With("growth", "gaussian", ["y ~ ant * size", "sigma ~ size"], Terms("growth"))
            .With("survival", "bernoulli", ["y ~ ant * size"], Terms("survival"))
            .With("flowering", "bernoulli", ["y ~ size"], Terms("flowering"))
            .With("buds", "truncated_negative_binomial", ["y ~ size"], Terms("buds"))
            .With("viability", "binomial", ["y | trials(n) ~ ant + size"], Terms("viability"))
            .With("turnover", "categorical", ["next ~ ant + size"], Terms("turnover"))
            .With(
                "fruit",
                "bernoulli",
                ["y ~ 1"],
                ("intercept", MathNet.Numerics.SpecialFunctions.Logit(Parameters["fruit_survival"]))
            );
        fits.Levels["ant"] = ["vacant", "crem", "liom"];
        return fits.With("seeds", "negative_binomial", ["y ~ ant"], Terms("seeds").Append(("shape", 1)));
    }

    private static IEnumerable<(string, double)> Terms(string model) =>
        Parameters
            .Where(parameter => parameter.Key.StartsWith($"{model}.", StringComparison.Ordinal))
            .Select(parameter => (parameter.Key[(model.Length + 1)..], parameter.Value));

    private static List<string[]> Rows(string file) =>
        [
            .. File.ReadLines(Repository.PathOf($"tests/Analyses.Tests/Projection/Reference/{file}"))
                .Select(line => line.Split(',')),
        ];
}
