using MathNet.Numerics;
using Quadrat.Analyses.PatternCheck;
using Quadrat.Core.Problems;
using Quadrat.Core.Tables;
using Quadrat.Statistics.Fitting;
using Quadrat.Statistics.Randomness;
using Quadrat.Support;

namespace Quadrat.Analyses.Tests.PatternCheck;

public class PatternCheckKindTests
{
    private const string Defaults = """
        [defaults.fit]
        data = "plants"
        chains = 2
        warmup = 150
        draws = 100
        max_draws = 100

        """;

    [Fact]
    public void Trees_find_a_planted_bend_and_say_where_but_do_not_beat_the_true_formulas()
    {
        using var bench = Run(
            Plants(),
            """
            fit-straight = { kind = "fit", formula = "grown ~ size + (1 | year)" }
            fit-bent = { kind = "fit", formula = "grown ~ size + I(pmax(size - 8, 0)) + (1 | year)", family = "student" }
            fit-survival = { kind = "fit", formula = "survived ~ size", family = "bernoulli" }
            fit-state = { kind = "fit", formula = "state ~ size", family = "categorical" }
            check = { kind = "pattern_check", hold_out = "year", folds = 3,
                fits = ["fit-straight", "fit-bent", "fit-survival", "fit-state"] }
            """
        );
        Assert.Equal([1, 0, 0, 0], bench["check"].Numbers("misses_pattern"));
        var classes = bench["check.classes"];
        var missed = classes.Where(row => classes["missed"][row] is 1L);
        Assert.Equal("straight", missed.Texts("model").Distinct().Single());
        Assert.InRange(missed.Numbers("middle").Max(), 9, 10);
        Assert.True(missed.Numbers("error_upper")[^1] < -1);
    }

    [Fact]
    public void The_formula_is_scored_by_least_squares_on_the_other_years_alone()
    {
        var plants = Plants();
        using var bench = Run(
            plants,
            """
            fit-growth = { kind = "fit", formula = "grown ~ size + (1 | year)" }
            check = { kind = "pattern_check", hold_out = "year", folds = 2, fits = "fit-growth" }
            """
        );
        var (error, variation) = (0.0, 0.0);
        foreach (var parity in new[] { 0, 1 })
        {
            bool IsHeldOut(int row) => (long)plants["year"][row]! % 2 == parity;
            var (training, heldOut) = (plants.Where(row => !IsHeldOut(row)), plants.Where(IsHeldOut));
            var (intercept, slope) = Fit.Line(training.Numbers("size"), training.Numbers("grown"));
            var mean = training.Numbers("grown").Average();
            error += heldOut
                .Numbers("size")
                .Zip(heldOut.Numbers("grown"), (size, grown) => Math.Pow(grown - intercept - slope * size, 2))
                .Sum();
            variation += heldOut.Numbers("grown").Sum(grown => Math.Pow(grown - mean, 2));
        }

        Assert.Equal(1 - error / variation, bench["check"].Numbers("formula_r2")[0], 1e-4);
    }

    [Fact]
    public void A_weight_counts_a_row_that_many_times()
    {
        var plants = Plants();
        var copies = Array.ConvertAll(plants.Numbers("size"), size => Math.Floor(size / 4));
        var repeated = plants.Take(copies.SelectMany((count, row) => Enumerable.Repeat(row, (int)count)));

        Assert.Equal(R2(repeated, "grown"), R2(plants, "grown | weights(floor(size / 4))"), 1e-4);

        static double R2(Table rows, string response)
        {
            using var bench = Run(rows, OneCheck($"{response} ~ size"));
            return bench["check"].Numbers("formula_r2")[0];
        }
    }

    [Fact]
    public void A_censored_response_is_refused()
    {
        var refusal = Assert.Throws<PipelineException>(() => Run(Plants(), OneCheck("grown | cens(size > 9) ~ size")));
        Assert.Contains("censored response", refusal.Message);
    }

    [Fact]
    public void A_single_year_is_noted_and_not_tested()
    {
        var plants = Plants();
        using var bench = Run(
            plants.Where(row => plants["year"][row] is 0L),
            """
            fit-growth = { kind = "fit", formula = "grown ~ size" }
            check = { kind = "pattern_check", hold_out = "year", fits = "fit-growth" }
            """
        );
        Assert.Equal(0, bench["check"].RowCount);
        Assert.Contains(bench.Findings, finding => finding.Rule == "not tested");
    }

    private static string OneCheck(string formula) =>
        $$"""
            fit-growth = { kind = "fit", formula = "{{formula}}" }
            check = { kind = "pattern_check", hold_out = "year", folds = 2, fits = "fit-growth" }
            """;

    private static StageBench Run(Table plants, string stages) =>
        new StageBench(new FitKind(), new PatternCheckKind()).Given("plants", plants).Run($"{Defaults}[stage]\n{stages}");

    /// <summary>Growth falls away above size 8; survival and state follow straight lines on the logit scale.</summary>
    private static Table Plants()
    {
        var random = new RandomStream(1);
        var plants = new TableBuilder("year", "size", "grown", "survived", "state");
        for (var year = 0; year < 12; year++)
        {
            var yearEffect = 0.2 * random.NextNormal();
            for (var plant = 0; plant < 100; plant++)
            {
                var size = 10 * random.NextDouble();
                var odds = Math.Exp(0.3 * size - 1);
                plants.Add(
                    year,
                    size,
                    1 + size - 3 * Math.Max(size - 8, 0) + yearEffect + 0.5 * random.NextNormal(),
                    random.NextDouble() < odds / (1 + odds),
                    (random.NextDouble() * (2 + odds)) switch
                    {
                        < 1 => "a",
                        < 2 => "b",
                        _ => "c",
                    }
                );
            }
        }

        return plants.Build();
    }
}
