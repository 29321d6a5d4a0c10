using Quadrat.Core.Problems;
using Quadrat.Core.Tables;

namespace Quadrat.Analyses.Tests.Gillespie;

public class InterventionTests
{
    private const string Deaths = "events.death = { rate = \"N\", change = { N = -1 } }\n";

    [Theory]
    [InlineData("0.2", 0.4)]
    [InlineData("0.2 * t", 0.4)]
    public void Dilutions_thin_a_population_binomially(string mortality, double hazardByTheEnd)
    {
        var survival = Math.Exp(-hazardByTheEnd) * Math.Pow(0.7, 4);
        using var bench = Simulated
            .Bench()
            .Simulate(
                $$"""
                states = { N = 200 }
                events.death = { rate = "{{mortality}} * N", change = { N = -1 } }
                events.dilution = { every = 0.5, keep = { N = 0.7 } }
                until = 2
                replicates = 20000
                outcomes = { mean = "N", variance = "(N - {{200 * survival}})^2" }
                """
            );

        bench.AssertMean("mean", 200 * survival);
        bench.AssertMean("variance", 200 * survival * (1 - survival));
        var trajectory = bench["sim.trajectory"];
        Assert.Equal(200 * survival, trajectory.Rows("time", 2).Single("deterministic"), 1e-6);
        var errors = trajectory.Numbers("mean").Zip(trajectory.Numbers("deterministic"), trajectory.Numbers("se"));
        Assert.All(errors, point => Assert.Equal(point.Second, point.First, 4.5 * point.Third));
    }

    [Fact]
    public void A_harvest_by_an_expression_keeps_its_mean_through_rounding()
    {
        using var bench = Simulated
            .Bench()
            .Simulate(
                """
                states = { N = 3, caught = 0 }
                events.birth = { rate = "N", change = { N = 1 } }
                events.harvest = { at = "season", change = { N = "-0.3 * N", caught = "0.3 * N" } }
                scenarios.season = [0, 1, 5]
                until = 2
                replicates = 20000
                """
            );

        bench.AssertMean("sim.N.season_0", 3 * 0.7 * Math.Exp(2));
        bench.AssertMean("sim.N.season_1", 3 * 0.7 * Math.Exp(2));
        bench.AssertMean("sim.caught.season_1", 3 * 0.3 * Math.E);
        bench.AssertMean("sim.N.season_5", 3 * Math.Exp(2));
    }

    [Theory]
    [InlineData("at = [3, 1]")]
    [InlineData("from = 1, every = 2")]
    [InlineData("when = \"t >= 3\"")]
    [InlineData("when = \"t == 3\"")]
    [InlineData("when = \"t %% 3 == 0\"")]
    [InlineData("every = 1, when = \"t < 3.5\"")]
    public void A_reset_starts_immigration_and_death_afresh(string timing)
    {
        using var bench = Simulated
            .Bench()
            .Simulate(
                Deaths
                    + $$"""
                    states = { N = 0 }
                    events.arrival = { rate = 10, change = { N = 1 } }
                    events.reset = { {{timing}}, set = { N = 50 } }
                    until = 4
                    replicates = 5000
                    """
            );

        var trajectory = bench["sim.trajectory"];
        bench.AssertMean("sim.N", 10 + 40 / Math.E);
        Assert.Equal(50, trajectory.Rows("time", 3).Single("mean"));
        Assert.Equal(10 + 40 / Math.E, trajectory.Rows("time", 4).Single("deterministic"), 1e-6);
    }

    [Fact]
    public void Restocking_on_extinction_is_a_Poisson_process_and_comes_before_stopping()
    {
        using var bench = Simulated
            .Bench()
            .Simulate(
                Deaths
                    + """
                    states = { N = 1, restocked = 0 }
                    events.restock = { when = "N == 0 & t < 3", set = { N = 1 }, change = { restocked = 1 } }
                    stop_when = "N == 0"
                    until = 100
                    replicates = 20000
                    outcomes = { restocked = "restocked", never = "restocked == 0", lasted = "t" }
                    """
            );

        bench.AssertMean("restocked", 3);
        bench.AssertMean("never", Math.Exp(-3));
        bench.AssertMean("lasted", 4);
    }

    [Fact]
    public void A_condition_fires_each_time_that_it_turns_true_in_replicates_and_in_the_equations()
    {
        const string settings = """
            states = { N = 10, culls = 0 }
            events.arrival = { rate = 5, change = { N = 1 } }
            events.cull = { when = "N >= 10", change = { N = -10, culls = 1 } }
            until = 9
            replicates = 5000
            outcomes = { arrived = "N + 10 * culls - 10", most = "N < 10" }

            """;
        using var bench = Simulated.Bench().Simulate(settings);
        using var split = Simulated.Bench().Simulate(settings + "replicates_per_piece = 1111", jobs: 2);

        bench.AssertMean("arrived", 45);
        Assert.Equal(1, bench.Results["most"]);
        Assert.Equal([5, 5], bench["sim.trajectory"].Rows("time", 9).Numbers("deterministic").Select(x => Math.Round(x, 6)));
        Assert.Equal(CsvText.Format(bench["sim.trajectory"]), CsvText.Format(split["sim.trajectory"]));
    }

    [Fact]
    public void Thinning_a_large_population_has_the_binomial_variance_in_any_piece()
    {
        const string settings = """
            states = { N = 1e9 }
            events.idle = { rate = 0, change = { N = 1 } }
            events.dilution = { at = 1, keep = { N = 0.001 } }
            until = 2
            replicates = 4000
            outcomes = { mean = "N - 1e6", variance = "(N - 1e6)^2" }

            """;
        using var bench = Simulated.Bench().Simulate(settings);
        using var split = Simulated.Bench().Simulate(settings + "replicates_per_piece = 777", jobs: 2);

        bench.AssertMean("mean", 0);
        bench.AssertMean("variance", 999_000);
        Assert.Equal(bench.Results["variance"], split.Results["variance"]);
    }

    [Theory]
    [InlineData("at = 1, change = { N = -9 }", "takes N to -")]
    [InlineData("at = 0, keep = { N = 2 }", "keeps a share of 2 at t = 0 with N = 5")]
    [InlineData("at = 1", "Say what the event does")]
    [InlineData("at = -1, set = { N = 1 }", "starts at time 0")]
    [InlineData("at = 1, set = { n = 1 }", "Did you mean \"N\"?")]
    [InlineData("at = 1, set = { N = 1 }, keep = { N = 1 }", "already alters N")]
    [InlineData("at = 1, rate = 1, set = { N = 1 }", "has a rate, or else")]
    [InlineData("rate = 1, set = { N = 1 }", "Only an event with at, every or when")]
    [InlineData("every = 0, set = { N = 1 }", "Give an interval above 0")]
    [InlineData("when = \"N < t\", set = { N = 1 }", "a threshold that moves")]
    [InlineData("when = \"N < 5\", set.N = 9 }\nevents.y = { when = \"N > 5\", set.N = 0", "trigger one another without end")]
    public void A_bad_intervention_is_explained(string settings, string phrase)
    {
        using var bench = Simulated.Bench();

        var mistake = Assert.Throws<PipelineException>(() =>
            bench.Simulate($"{Deaths}states.N = 5\nuntil = 10\nreplicates = 8\nevents.x = {{ {settings} }}")
        );

        Assert.Contains(phrase, mistake.Message);
    }
}
