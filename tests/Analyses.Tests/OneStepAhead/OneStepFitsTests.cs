using Quadrat.Analyses.OneStepAhead;
using Quadrat.Core.Problems;
using Quadrat.Core.Tables;
using Quadrat.Statistics.Randomness;
using Quadrat.Support;

namespace Quadrat.Analyses.Tests.OneStepAhead;

public class OneStepFitsTests
{
    private const string Exponential = "equations.N = \"r * N\"\nfree.r = 1\n";

    private const string Stage = """
        format = 1
        [stage.fit]
        kind = "one_step_fits"
        data = "counts"
        replicate = "jar"
        time = "day"
        value = "n"

        """;

    [Fact]
    public void Exponential_growth_is_the_regression_of_each_count_on_the_last()
    {
        var counts = Census((n, _, _) => n * Math.Exp(0.1));
        using var bench = Fit(counts, Exponential + "intervals = \"profile\"");
        var n = counts.Numbers("n");
        var pairs = n.Zip(n.Skip(1), (x, y) => (X: x, Y: y)).Where((_, row) => row % 12 != 11).ToList();
        var slope = pairs.Sum(pair => pair.X * pair.Y) / pairs.Sum(pair => pair.X * pair.X);
        var variance = pairs.Average(pair => Math.Pow(pair.Y - slope * pair.X, 2));
        var margin = Math.Sqrt(variance * (Math.Exp(3.841459 / pairs.Count) - 1) / pairs.Average(pair => pair.X * pair.X));
        Assert.Equal(Math.Log(slope), bench["fit.estimates"].Numbers("estimate")[0], 1e-6);
        Assert.Equal(Math.Log(slope + margin), bench["fit.estimates"].Numbers("upper")[0], 1e-5);
        Assert.Equal(pairs.Count * (Math.Log(Math.Tau * variance) + 1) + 4, bench.Results["aic.fit.model"], 1e-4);
    }

    [Fact]
    public void A_hidden_state_runs_on_through_gaps_and_late_starts()
    {
        // Food decays from 1 at the rate 0.2, and gives N the growth rate 0.5 × food.
        var counts = Census((n, from, to) => n * Math.Exp(2.5 * (Math.Exp(-0.2 * from) - Math.Exp(-0.2 * to))));
        var days = counts.Numbers("day").Select((day, row) => day + row / 12 * 0.5).ToArray();
        using var bench = Fit(
            counts.With(new NumberColumn("day", days)).Where(row => row % 12 == 0 || row % 7 != 0),
            """
            equations = { food = "-decay * food", N = "gain * food * N" }
            hidden = { food = 1 }
            parameters = { decay = 0 }
            free = { gain = 1, k = 1 }
            models = { lasting = {}, decaying = { decay = "k" } }
            """
        );
        Assert.Equal([0, 1], bench["fit"].Numbers("weight").Select(weight => Math.Round(weight, 6)));
        Assert.Equal([0.5, 0.2], bench["fit.estimates"].Numbers("estimate")[1..].Select(estimate => Math.Round(estimate, 2)));
        Assert.Empty(bench.Findings);
    }

    [Fact]
    public void Parameters_that_appear_only_as_a_product_are_not_identified()
    {
        using var bench = Fit(Census((n, _, _) => 1.2 * n), "equations.N = \"a * e * N\"\nfree = { a = 1, e = 0.1 }");
        Assert.Equal("a, e", bench["fit"].Texts("unidentified").Single());
        Assert.Equal(Severity.Warning, Assert.Single(bench.Findings).Severity);
    }

    [Theory]
    [InlineData(new[] { 0, 1 }, "needs 3 counts")]
    [InlineData(new int[0], "finds 0")]
    [InlineData(new[] { 0, 1, 2, 3, 3 }, "jar 0 has two rows at day 3")]
    public void Too_few_or_repeated_counts_are_refused(int[] rows, string phrase) =>
        Assert.Contains(
            phrase,
            Assert.Throws<BadDataException>(() => Fit(Census((n, _, _) => n).Take(rows), Exponential)).Message
        );

    private static StageBench Fit(Table counts, string settings)
    {
        var bench = new StageBench(new OneStepFitsKind()).Given("counts", counts);
        try
        {
            return bench.Run(Stage + settings);
        }
        catch
        {
            bench.Dispose();
            throw;
        }
    }

    private static Table Census(Func<double, int, int, double> grow)
    {
        var (counts, random) = (new TableBuilder("jar", "day", "n"), new RandomStream(5));
        for (var jar = 0; jar < 5; jar++)
        {
            var n = 50.0;
            for (var day = 0; day < 12; day++)
            {
                counts.Add(jar, day, n);
                n = grow(n, day, day + 1) + random.NextNormal();
            }
        }

        return counts.Build();
    }
}
