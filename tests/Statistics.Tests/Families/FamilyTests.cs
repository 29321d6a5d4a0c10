using System.Runtime.Intrinsics;
using MathNet.Numerics;
using Quadrat.Core.Tables;
using Quadrat.Statistics.Families;
using Quadrat.Statistics.Formulas;
using Quadrat.Statistics.Posterior;
using Quadrat.Statistics.Randomness;
using Quadrat.Statistics.Vectors;
using Quadrat.Support;

namespace Quadrat.Statistics.Tests.Families;

public class FamilyTests
{
    private const int Samples = 8000;
    private const double Trials = 12;

    private static readonly Table OneRow = new(new NumberColumn("n", new[] { Trials }));

    private static readonly string[][] Reference =
    [
        .. File.ReadLines(Repository.PathOf("tests/Statistics.Tests/Families/Reference/families.csv"))
            .Select(line => line.Split(',')),
    ];

    public static TheoryData<string, int> FromR => [.. Reference.Index().Skip(1).Select(line => (line.Item[0], line.Index))];

    [Theory]
    [MemberData(nameof(FromR))]
    public void Densities_means_and_samples_agree_with_R(string family, int line)
    {
        var distribution = Of(family, line);
        var response = Cell(line, "y");
        Assert.Equal(Cell(line, "log_density"), distribution.LogDensity(0, response), 1e-9);
        Assert.Equal(Cell(line, "cdf"), distribution.Cdf(0, response), 1e-9);
        Assert.Equal(1 - Cell(line, "cdf"), distribution.Survival(0, response), 1e-9);
        Assert.Equal(Cell(line, "mean"), distribution.Mean(0) * TrialsOf(family), 1e-8);
        Assert.Equal(response, distribution.Quantile(0, Cell(line, "cdf") - 1e-9), 1e-6);
        AssertSamples(distribution, response, Cell(line, "cdf"), Cell(line, "mean"));
    }

    [Theory]
    [MemberData(nameof(FromR))]
    public void A_truncated_response_agrees_with_R(string family, int line)
    {
        var truncated = Of(family, line, $"trunc(lb = {Cell(line, "lower")}, ub = {Cell(line, "upper")})");
        var response = Cell(line, "y");
        var expected =
            response < Cell(line, "lower") ? double.NegativeInfinity : Cell(line, "log_density") - Math.Log(Cell(line, "kept"));
        Assert.Equal(expected, truncated.LogDensity(0, response), 1e-8);
        Assert.Equal(Cell(line, "truncated_mean"), truncated.Mean(0) * TrialsOf(family), 1e-7);
        AssertSamples(truncated, response, truncated.Cdf(0, response), Cell(line, "truncated_mean"));
    }

    [Fact]
    public void Every_family_of_numbers_is_held_to_R() =>
        Assert.Empty(
            KnownFamilies
                .All.Where(family => !family.HasCategories)
                .Select(family => family.Name)
                .Except(Reference.Select(line => line[0]))
        );

    // The chances of the first two of three classes, from R's plogis, pnorm and 1 - exp(-exp(x)) at -1 - 0.5 and 0.8 - 0.5.
    [Theory]
    [InlineData("logit", 0.182425523806, 0.574442516812)]
    [InlineData("probit", 0.0668072012689, 0.617911422189)]
    [InlineData("cloglog", 0.199989286996, 0.740723134009)]
    public void Ordered_classes_agree_with_R(string link, double first, double firstTwo)
    {
        var family = Family.Named("cumulative").WithLink(Link.Named(link)).WithCategories(["low", "middle", "high"]);
        var classes = new Distributions(
            family,
            [
                [0.5],
                [-1],
                [0.8],
            ],
            [1],
            null
        );
        Assert.Equal(firstTwo - first, classes.Probability(0, 1), 1e-9);
        Assert.Equal(1 - firstTwo, classes.Probability(0, 2), 1e-9);
        Assert.Equal(3 - first - firstTwo, classes.Mean(0), 1e-9);
        AssertSamples(classes, 1, firstTwo, 2 - first - firstTwo);
    }

    [Fact]
    public void Categories_agree_with_R()
    {
        var categories = new Distributions(
            Family.Named("categorical"),
            [
                [0.5],
                [Math.Log(1.5)],
            ],
            [1],
            null
        );
        Assert.Equal(-0.922800159219, categories.LogDensity(0, 1), 1e-9);
        Assert.Equal(0.63844281114, categories.Cdf(0, 1), 1e-9);
        AssertSamples(categories, 1, 0.63844281114, categories.Probability(0, 1) + 2 * categories.Probability(0, 2));
    }

    [Theory]
    [InlineData("Gamma", "gamma", null)]
    [InlineData("negbinomial", "negative_binomial", null)]
    [InlineData("nbinom2", "negative_binomial", null)]
    [InlineData("Beta()", "beta", null)]
    [InlineData("binomial(link = \"cloglog\")", "binomial", "cloglog")]
    [InlineData("Gamma(inverse)", "gamma", "inverse")]
    public void The_spellings_of_R_are_read(string text, string name, string? linkName)
    {
        var (family, link) = FamilySpelling.Parse(text);
        Assert.Equal((name, linkName), (family.Name, link?.Name));
    }

    [Theory]
    [InlineData("negbinomal", "Did you mean \"negative_binomial\"?")]
    [InlineData("quasipoisson", "use negative_binomial")]
    [InlineData("quasibinomial", "use beta_binomial")]
    [InlineData("poisson(link = sqrt)", "The link \"sqrt\" is not known")]
    public void An_unknown_family_gets_advice_that_fits_it(string text, string phrase) =>
        Assert.Contains(phrase, Assert.Throws<FormulaException>(() => FamilySpelling.Parse(text)).Message);

    [Theory]
    [InlineData(1e-6)]
    [InlineData(0.4)]
    [InlineData(7)]
    [InlineData(3000)]
    public void The_gamma_function_in_lanes_agrees_with_the_library(double x)
    {
        var logGamma = LaneFunctions.LogGamma(Lanes.All(x), out var digamma);
        Assert.Equal(SpecialFunctions.GammaLn(x), logGamma[0], 1e-11 * Math.Max(1, x));
        Assert.Equal(SpecialFunctions.DiGamma(x), digamma[0], 1e-9 * Math.Max(1, 1 / x));
        Assert.Equal(
            Math.Log(1 + 1 / x) + Math.Log(1 + 2 / x),
            LaneFunctions.LogRising(Lanes.All(x), Lanes.All(3), out _)[0],
            1e-11
        );
    }

    [Theory]
    [InlineData(-300, -45006.6227321)]
    [InlineData(-40, -804.608442014)]
    [InlineData(-8, -35.0134371599)]
    [InlineData(-1, -1.84102164501)]
    [InlineData(0.3, -0.481410161588)]
    [InlineData(6, -9.86587645524e-10)]
    public void The_normal_tail_agrees_with_R(double z, double expected)
    {
        var tolerance = 1e-11 * Math.Max(1, -expected);
        Assert.Equal(expected, NormalTail.LogCdf(z), tolerance);
        Assert.Equal(expected, NormalTail.LogCdf(Vector512.Create(z), out _)[0], tolerance);
    }

    private static double Cell(int line, string column) => double.Parse(Reference[line][Array.IndexOf(Reference[0], column)]);

    private static double TrialsOf(string family) => Family.Named(family).HasTrials ? Trials : 1;

    private static Distributions Of(string family, int line, string addition = "weights(1)")
    {
        var values = Reference[line]
            [1]
            .Split(' ', StringSplitOptions.RemoveEmptyEntries)
            .Select(parameter => parameter.Split('='))
            .ToDictionary(parameter => parameter[0], parameter => double.Parse(parameter[1]));
        values["intercept"] = 0.5;
        var formula = $"y | {addition}{(Family.Named(family).HasTrials ? " + trials(n)" : "")} ~ 1";
        return KnownModel.Of(family, [formula], new Dictionary<string, string[]>(), values).At(OneRow).Draw(0);
    }

    /// <summary>Each is held to four standard errors.</summary>
    private static void AssertSamples(Distributions distribution, double response, double cdf, double mean)
    {
        var random = new RandomStream(2);
        var samples = Enumerable.Range(0, Samples).Select(_ => distribution.Sample(0, random)).ToList();
        var variance = samples.Average(sample => (sample - mean) * (sample - mean));
        var share = samples.Count(sample => sample <= response) / (double)Samples;
        Assert.Equal(cdf, share, 4 * Math.Sqrt(cdf * (1 - cdf) / Samples));
        Assert.Equal(mean, samples.Average(), 4 * Math.Sqrt(variance / Samples));
    }
}
