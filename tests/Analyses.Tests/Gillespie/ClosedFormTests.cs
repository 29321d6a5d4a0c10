using MathNet.Numerics;
using Quadrat.Core.Problems;
using Quadrat.Core.Tables;

namespace Quadrat.Analyses.Tests.Gillespie;

public class ClosedFormTests
{
    private const string OneEvent =
        "states = { N = 0 }\nstop_when = \"N == 1\"\nreplicates = 40000\nrecord_every = 10\nuntil = 200\n";

    [Fact]
    public void Birth_and_death_match_Kendall_in_mean_variance_and_extinction()
    {
        var (b, d, start, time) = (1.0, 0.8, 3, 4.0);
        var growth = Math.Exp((b - d) * time);
        using var bench = Simulated
            .Bench()
            .Simulate(
                Simulated.BirthAndDeath
                    + $$"""
                    states = { N = {{start}} }
                    parameters = { b = {{b}}, d = {{d}} }
                    until = {{time}}
                    replicates = 100000
                    outcomes = { mean = "N", variance = "(N - {{start * growth}})^2", extinct = "N == 0" }
                    """
            );
        var variance = start * (b + d) / (b - d) * growth * (growth - 1);
        bench.AssertMean("mean", start * growth);
        bench.AssertMean("variance", variance);
        bench.AssertMean("extinct", Math.Pow(d * (growth - 1) / (b * growth - d), start));
        Assert.Equal(1, bench["sim.final"].Single("sd") / Math.Sqrt(variance), 0.02);
        Assert.Equal(bench.Results["extinct"], bench["sim.final"].Single("extinct"));
        Assert.Equal(1, bench["sim.distribution"].Numbers("share").Sum(), 1e-12);
        var halfway = bench["sim.trajectory"].Rows("time", 2);
        Assert.Equal(start * Math.Sqrt(growth), halfway.Single("deterministic"), 1e-6);
        Assert.Equal(start * Math.Sqrt(growth), halfway.Single("mean"), 4 * halfway.Single("se"));
    }

    [Theory]
    [InlineData(1.5)]
    [InlineData(4)]
    [InlineData(0.5)]
    public void A_power_law_rate_gives_Weibull_waiting_times(double shape)
    {
        using var bench = Simulated
            .Bench()
            .Simulate(
                OneEvent
                    + $$"""
                    parameters = { alpha = 2, beta = {{shape}} }
                    events.arrival = { rate = "alpha * beta * t^(beta - 1)", change = { N = 1 } }
                    outcomes = { wait = "t", early = "t < 0.3", by_one = "t < 1" }
                    """
            );
        bench.AssertMean("wait", Math.Pow(2, -1 / shape) * SpecialFunctions.Gamma(1 + 1 / shape));
        bench.AssertMean("early", 1 - Math.Exp(-2 * Math.Pow(0.3, shape)));
        bench.AssertMean("by_one", 1 - Math.Exp(-2));
    }

    [Fact]
    public void The_event_is_chosen_by_the_rates_at_its_own_time()
    {
        using var bench = Simulated
            .Bench()
            .Simulate(
                """
                states = { early = 0, late = 0 }
                events.early = { rate = "t < 1", change = { early = 1 } }
                events.late = { rate = "t >= 1", change = { late = 1 } }
                stop_when = "early + late > 0"
                until = 50
                replicates = 20000
                method = ["exact", "naive"]
                """
            );
        bench.AssertMean("sim.late.exact", Math.Exp(-1));
        Assert.Equal(0, bench.Results["sim.late.naive"]);
    }

    [Fact]
    public void A_brief_pulse_is_not_passed_over()
    {
        using var bench = Simulated
            .Bench()
            .Simulate(
                """
                states = { N = 0 }
                events.spawn = { rate = "ifelse(t %% 365 > 100 & t %% 365 < 100.001, 5000, 0)", change = { N = 1 } }
                until = 1095
                """
            );
        bench.AssertMean("sim.N", 15);
    }

    [Fact]
    public void Only_the_naive_method_is_biased_by_a_changing_environment()
    {
        using var bench = Simulated
            .Bench()
            .Simulate(
                Simulated.BirthAndDeath
                    + """
                    states = { N = 100 }
                    parameters = { b = "0.003 * env", d = 0.0027 }
                    scenarios.weather.still.env = 1
                    scenarios.weather.idle.env = "sin(t)^2 + cos(t)^2"
                    scenarios.weather.wavy.env = "(sin(t) + 1) / 1.5"
                    until = 100
                    replicates = 20000
                    record_every = 50
                    method = ["exact", "naive"]
                    """
            );
        foreach (var key in new[] { "still.exact", "still.naive", "idle.exact", "idle.naive" })
        {
            bench.AssertMean($"sim.N.{key}", 100 * Math.Exp(0.03));
        }

        bench.AssertMean("sim.N.wavy.exact", 100 * Math.Exp(0.002 * (101 - Math.Cos(100)) - 0.27));
        Assert.InRange(bench["sim.bias"].Rows("weather", "wavy").Single("upper"), -4, -2.5);
        Assert.Equal(0, bench["sim.waiting_gap"].Rows("weather", "idle").Single("biased"));
        Assert.Equal(1, bench["sim.waiting_gap"].Rows("weather", "wavy").Single("biased"));
        Assert.Equal(Severity.Note, Assert.Single(bench.Findings).Severity);
    }

    [Fact]
    public void The_naive_method_alone_is_warned_of_by_the_waiting_times()
    {
        using var bench = Simulated
            .Bench()
            .Simulate(OneEvent + "method = \"naive\"\nevents.arrival = { rate = \"1 + t\", change = { N = 1 } }");
        var waiting = bench["sim.waiting"];
        Assert.All(waiting.Numbers("time").Zip(waiting.Numbers("exact"), waiting.Numbers("naive")), point =>
        {
            Assert.Equal(1 - Math.Exp(-point.First - point.First * point.First / 2), point.Second, 1e-6);
            Assert.Equal(1 - Math.Exp(-point.First), point.Third, 1e-12);
        });
        Assert.Contains(bench.Findings, finding => finding is { Severity: Severity.Warning, Rule: "naive method biased" });
    }

    // The areas under curves through (0, 2), (4, 10) and (8, 2); the natural spline starts as 2 + 3t − t³/16.
    [Theory]
    [InlineData("step", 48 - 10)]
    [InlineData("linear", 48 - 3)]
    [InlineData("spline", 56 - 3.484375)]
    public void A_rate_follows_a_logged_series(string interpolation, double areaToSeven)
    {
        var log = new TableBuilder("day", "celsius").Add(8, 2).Add(0, 2).Add(2, null).Add(4, 10).Build();
        using var bench = Simulated
            .Bench()
            .Given("log", log)
            .Simulate(
                $$"""
                states = { N = 0 }
                series.heat = { data = "log", time = "day", value = "celsius", interpolation = "{{interpolation}}" }
                events.hatch = { rate = "heat", change = { N = 1 } }
                until = 7
                replicates = 20000
                """
            );
        bench.AssertMean("sim.N", areaToSeven);
        Assert.Equal(areaToSeven, bench["sim.trajectory"].Numbers("deterministic")[^1], 1e-4);
        Assert.Equal(bench.Results["sim.N"] * 20000, bench.Results["events.sim"], 1e-6);
    }
}
