using Quadrat.Analyses.OneStepAhead;
using Quadrat.Analyses.Tests.Gillespie;
using Quadrat.Core.Problems;
using Quadrat.Core.Tables;
using Quadrat.Statistics.Randomness;
using Quadrat.Support;

namespace Quadrat.Analyses.Tests.OneStepAhead;

public sealed class SeveralStatesTests : IDisposable
{
    private const string Stage = """
        format = 1
        [stage.fit]
        kind = "one_step_fits"
        data = "counts"
        replicate = "jar"
        time = "day"

        """;

    private const string PredatorAndPrey = """
        value = { P = "y", N = "x" }
        equations = { N = "N * (r * (1 - N / K) - a * P)", P = "P * (e * a * N - d)" }
        free = { r = 2, K = 3000, a = 0.1, e = 0.01, d = 0.1 }
        starts = 0
        """;

    private static readonly double[] Truth = [0.8, 5000, 0.02, 0.015, 0.4];

    private readonly StageBench _bench = new(new OneStepFitsKind());

    [Fact]
    public void A_predator_and_its_prey_give_back_their_coefficients_and_each_their_own_variance()
    {
        _bench.Given("counts", Census(noise: 1)).Run(Stage + PredatorAndPrey);

        var estimates = _bench["fit.estimates"];
        var errors = _bench["fit.errors"];
        foreach (var (i, truth) in Truth.Index())
        {
            var halfWidth = (estimates.Numbers("upper")[i] - estimates.Numbers("lower")[i]) / 2;
            Assert.Equal(truth, estimates.Numbers("estimate")[i], 1.5 * halfWidth);
            Assert.InRange(halfWidth / truth, 0.001, 0.05);
        }

        // The jar without predators says nothing of their variance.
        Assert.Equal([72, 48], errors.Numbers("n"));
        Assert.Equal(1, errors.Rows("state", "N").Single("sd") / 30, 0.25);
        Assert.Equal(1, errors.Rows("state", "P").Single("sd") / 0.3, 0.25);
        var logLikelihood = errors.Numbers("n").Zip(errors.Numbers("sd"), (n, sd) => -n / 2 * (Math.Log(Math.Tau * sd * sd) + 1));
        Assert.Equal(2 * 7 - 2 * logLikelihood.Sum(), _bench.Results["aic.fit.model"], 1e-6);
        Assert.Empty(_bench.Findings);
    }

    [Fact]
    public void Exact_counts_with_gaps_converge_on_the_exact_coefficients()
    {
        var counts = Census(noise: 0);
        double[] predators = [.. counts.Numbers("y").Select((count, row) => row % 25 % 3 == 1 ? double.NaN : count)];

        _bench.Given("counts", counts.With(new NumberColumn("y", predators))).Run(Stage + PredatorAndPrey);

        var estimates = _bench["fit.estimates"].Numbers("estimate");
        Assert.All(Truth.Zip(estimates), pair => Assert.Equal(1, pair.Second / pair.First, 1e-3));
        Assert.Empty(_bench.Findings);
    }

    // Over any whole day each of these switches is on for a quarter of the time, or for a ten-thousandth of it.
    [Theory]
    [InlineData("t %% 1 < 0.25", 0.25)]
    [InlineData("t %% 1 > 0.3 & t %% 1 < 0.3001", 0.0001)]
    [InlineData("max(0, sin(2 * pi * t))", 1 / Math.PI)]
    public void Growth_that_switches_on_and_off_is_its_average_over_the_day(string light, double dailyMean)
    {
        var growth = Stage + "value = \"x\"\nfree.r = 1\nequations.N = \"r * light * N\"\nparameters.light = ";
        _bench.Given("counts", Census(noise: 1)).Run(growth + "1");
        var steady = _bench["fit"].Single("log_likelihood");
        var rate = _bench["fit.estimates"].Single("estimate");

        _bench.Run(growth + $"\"{light}\"");

        Assert.Equal(steady, _bench["fit"].Single("log_likelihood"), 1e-4);
        Assert.Equal(1, _bench["fit.estimates"].Single("estimate") * dailyMean / rate, 1e-3);
        Assert.Equal(1, _bench["fit"].Single("converged"));
    }

    [Theory]
    [InlineData("r = 3, a = 0.01, e = 0.8, d = 0.3")]
    [InlineData("r = 5, a = 0.02, e = 0.5, d = 0.2")]
    [InlineData("r = 2, a = 0.005, e = 1, d = 0.1")]
    [InlineData("r = 1, a = 0.01, e = 1, d = 0.5")]
    public void Every_guess_climbs_to_one_peak_when_the_food_grows_only_by_day(string guesses)
    {
        int[] grazers = [5, 13, 32, 58, 85, 97, 97, 98, 95, 93, 94, 5, 13, 31, 56, 81, 94, 95, 91, 88, 90, 92];
        var counts = new TableBuilder("jar", "day", "n");
        foreach (var (row, count) in grazers.Index())
        {
            counts.Add(row / 11, row % 11 * 2, count);
        }

        _bench
            .Given("counts", counts.Build())
            .Run(
                Stage
                    + $$"""
                    value = "n"
                    equations = { N = "N * (e * a * R - d)", R = "r * (t %% 1 < 0.5) * R * (1 - R / 100) - a * R * N" }
                    hidden = { R = 100 }
                    free = { {{guesses}} }
                    """
            );

        Assert.Equal(-38.205, _bench["fit"].Single("log_likelihood"), 0.001);
        Assert.Equal(1, _bench["fit"].Single("converged"));
    }

    [Fact]
    public void The_time_of_a_switch_can_be_estimated()
    {
        var counts = new TableBuilder("jar", "day", "x");
        for (var day = 0; day <= 10; day++)
        {
            counts.Add(1, day, 100 * Math.Exp(0.3 * Math.Min(day, 4.37)));
        }

        _bench
            .Given("counts", counts.Build())
            .Run(Stage + "value = \"x\"\nequations.N = \"r * (t < end) * N\"\nfree = { r = 0.1, end = 6.5 }");

        Assert.Equal(4.37, _bench["fit.estimates"].Rows("parameter", "end").Single("estimate"), 1e-3);
    }

    [Theory]
    [InlineData("value = \"x\"", "value = { N = \"…\", P = \"…\" }")]
    [InlineData("value = { N = \"x\" }", "value.P: This key is required")]
    public void Every_state_needs_a_column_or_a_hidden_start(string value, string phrase)
    {
        var settings = $"{value}\nequations = {{ N = \"r * N\", P = \"r * P\" }}\nfree.r = 1";

        var mistake = Assert.Throws<PipelineException>(() => _bench.Given("counts", Census(0)).Run(Stage + settings));

        Assert.Contains(phrase, mistake.Message);
    }

    public void Dispose() => _bench.Dispose();

    /// <summary>Three jars, one without predators, stepped by the midpoint rule and disturbed after each day.</summary>
    private static Table Census(double noise)
    {
        const double step = 0.001;
        var counts = new TableBuilder("jar", "day", "x", "y");
        var random = new RandomStream(6);
        for (var jar = 0; jar < 3; jar++)
        {
            var prey = 600.0;
            var predators = 10.0 * jar;
            for (var day = 0; day < 25; day++)
            {
                counts.Add(jar, day, prey, predators);
                for (var i = 0; i < 1000; i++)
                {
                    var start = Slopes(prey, predators);
                    var middle = Slopes(prey + step / 2 * start.Prey, predators + step / 2 * start.Predators);
                    prey += step * middle.Prey;
                    predators += step * middle.Predators;
                }

                prey += 30 * noise * random.NextNormal();
                predators += jar > 0 ? 0.3 * noise * random.NextNormal() : 0;
            }
        }

        return counts.Build();
    }

    private static (double Prey, double Predators) Slopes(double prey, double predators) =>
        (prey * (Truth[0] * (1 - prey / Truth[1]) - Truth[2] * predators), predators * (Truth[3] * Truth[2] * prey - Truth[4]));
}
