using Quadrat.Core.Tables;

namespace Quadrat.Analyses.Tests.Gillespie;

public class ReplicateTests
{
    private const string Seasonal =
        Simulated.BirthAndDeath
        + """
            states = { N = 5 }
            parameters = { b = "1 + season * sin(t)", d = "0.5 + 0.02 * N" }
            scenarios = { season = [0, 0.5] }
            stop_when = "N == 0"
            until = 10
            replicates = 300

            """;

    [Fact]
    public void Results_do_not_depend_on_lanes_pieces_or_jobs()
    {
        using var whole = Simulated.Bench().Simulate(Seasonal + "replicates_per_piece = 300");
        using var split = Simulated.Bench().Simulate(Seasonal + "replicates_per_piece = 61", jobs: 3);
        foreach (var table in new[] { "sim", "sim.trajectory", "sim.distribution", "sim.paths", "sim.runs" })
        {
            Assert.Equal(CsvText.Format(whole[table]), CsvText.Format(split[table]));
        }
    }

    [Fact]
    public void Recording_and_other_scenarios_leave_a_replicate_as_it_was()
    {
        using var first = Simulated.Bench().Simulate(Seasonal);
        using var second = Simulated.Bench().Simulate(Seasonal.Replace("[0, 0.5]", "[0.2, 0.5, 0]") + "record_every = 2.5");
        Assert.Equal(first.Results["sim.N.season_0"], second.Results["sim.N.season_0"]);
        Assert.Equal(first.Results["sim.N.season_0.5"], second.Results["sim.N.season_0.5"]);
    }

    [Fact]
    public void Means_over_time_are_of_the_replicates_that_have_not_stopped()
    {
        using var bench = Simulated
            .Bench()
            .Simulate(
                """
                states = { N = 2 }
                events.death = { rate = "N", change = { N = -1 } }
                stop_when = "N == 0"
                until = 1
                replicates = 50000
                """
            );
        var (alive, end) = (Math.Exp(-1), bench["sim.trajectory"].Rows("time", 1));
        var persisting = 1 - Math.Pow(1 - alive, 2);
        Assert.Equal(2 * alive / persisting, end.Single("mean"), 4 * end.Single("se"));
        Assert.Equal(50000, end.Single("n") + bench["sim.runs"].Single("stopped"));
        Assert.Equal(50000 * (2 - bench.Results["sim.N"]), bench.Results["events.sim"], 1e-6);
    }

    [Theory]
    [InlineData("N * (1 - N / 49)")]
    [InlineData("N * (1 - N / 50) * (N < 49)")]
    [InlineData("(N < 49) * (48.5 - N)")]
    public void A_population_whose_only_rate_falls_to_zero_rests_there(string rate)
    {
        using var bench = Simulated
            .Bench()
            .Simulate($"states.N = 9\nuntil = 100\nreplicates = 9\nevents.birth = {{ rate = \"{rate}\", change.N = 1 }}");
        Assert.Equal(49, bench.Results["sim.N"]);
        Assert.Equal(9 * 40, bench.Results["events.sim"]);
    }

    [Fact]
    public void A_share_of_none_keeps_an_interval_and_an_undefined_outcome_is_left_out()
    {
        using var bench = Simulated
            .Bench()
            .Simulate(
                """
                states = { N = 1 }
                events.death = { rate = "N", change = { N = -1 } }
                until = 1
                replicates = 100
                outcomes = { grew = "N > 1", inverse = "1 / N" }
                """
            );
        Assert.Equal(0.03699, bench["sim"].Rows("outcome", "grew").Single("upper"), 1e-5);
        Assert.Equal(100 * bench["sim.final"].Single("mean"), bench["sim"].Rows("outcome", "inverse").Single("n"), 1e-9);
    }

    [Fact]
    public void A_ring_of_a_hundred_patches_keeps_its_individuals()
    {
        var patches = Enumerable.Range(0, 100).ToList();
        using var bench = Simulated
            .Bench()
            .Simulate(
                "until = 1\nreplicates = 8\nrecord_every = 1\n"
                    + $"outcomes.total = \"{string.Join(" + ", patches.Select(i => $"P{i}"))}\"\n"
                    + string.Concat(
                        patches.Select(i =>
                            $$"""
                                states.P{{i}} = 10
                                events.move{{i}}.rate = "(1 + sin(t + 2 * pi * {{i}})) * P{{i}}"
                                events.move{{i}}.change = { P{{i}} = -1, P{{(i + 1) % 100}} = 1 }

                                """
                        )
                    )
            );
        Assert.Equal(1000, bench.Results["total"]);
        Assert.Equal(1000 * (2 - Math.Cos(1)), bench.Results["events.sim"] / 8, 4 * Math.Sqrt(1460.0 / 8));
    }

    [Fact]
    public void A_linear_system_has_its_own_rates_as_effective_parameters()
    {
        using var bench = Simulated
            .Bench()
            .Simulate(
                """
                states = { N = 0 }
                parameters = { arrivals = 20, mortality = 0.5 }
                events.arrive = { rate = "arrivals", change = { N = 1 } }
                events.die = { rate = "mortality * N", change = { N = -1 } }
                until = 8
                blocks = 50
                [stage.fit]
                kind = "effective_parameters"
                simulation = "sim"
                free = ["arrivals", "mortality"]
                quantities = { level = "arrivals / mortality", mortality = "mortality" }
                """
            );
        var level = bench["fit.results"].Rows("key", "level");
        Assert.Equal([40, 0.5], bench["fit"].Numbers("actual"));
        Assert.Equal(40, level.Single("value"), 4 * level.Single("sd"));

        // The count is Poisson with mean 40, so one time's mean over 1,000 replicates has the error 0.2; a few are independent.
        Assert.InRange(level.Single("sd"), 0.1, 0.3);
        Assert.Equal(0.5, bench.Results["mortality"], 0.03);
    }

    [Fact]
    public void A_free_parameter_that_no_rate_uses_has_no_estimate()
    {
        using var bench = Simulated
            .Bench()
            .Simulate(
                """
                states = { N = "founders" }
                parameters = { founders = 40, mortality = 0.5 }
                events.die = { rate = "mortality * N", change = { N = -1 } }
                until = 2
                blocks = 20
                [stage.fit]
                kind = "effective_parameters"
                simulation = "sim"
                free = ["founders", "mortality"]
                """
            );

        Assert.Equal(double.NaN, bench.Results["fit.founders"]);
        Assert.Equal(0.5, bench.Results["fit.mortality"], 0.03);
        Assert.Contains("no rate depends on founders", Assert.Single(bench.Findings).Message);
    }
}
