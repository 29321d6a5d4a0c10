using Quadrat.Core.Problems;
using Quadrat.Core.Tables;

namespace Quadrat.Analyses.Tests.Gillespie;

public class FaultTests
{
    [Theory]
    [InlineData("N * (1 - N / 9.5)", 1, "line 6, stage.sim.events.only.rate: The rate of \"only\" is negative", "N = 10")]
    [InlineData("2 - t", 1, "\"only\" is negative", "max(0")]
    [InlineData("-1", 1, "is negative (-1) at t = 0 with N = 5", "")]
    [InlineData("sqrt(6 - N) + 1", 1, "\"only\" is undefined", "N = 7")]
    [InlineData("1 / (N - 5)", 1, "\"only\" is infinite", "division by zero")]
    [InlineData("t / (N - 5)", 1, "\"only\" is infinite", "division by zero")]
    [InlineData("3", -1, "The event \"only\" took N below zero", "(N >= 1)")]
    [InlineData("N", -2, "took N below zero", "(N >= 2)")]
    [InlineData("N^2", 1, "passed the limit of 50,000 events", "raise event_limit")]
    [InlineData("t * N^2", 1, "passed the limit of 50,000 events", "exploding")]
    [InlineData("0.1 * M", 1, "line 6, stage.sim.events.only.rate: At character 7", "Did you mean \"N\"?")]
    public void A_bad_rate_is_named_at_its_line(string rate, int change, string phrase, string advice)
    {
        var message = Refusal(
            $$"""
            states = { N = 5 }
            until = 100
            events.only = { rate = "{{rate}}", change = { N = {{change}} } }
            replicates = 8
            event_limit = 50000
            """
        );
        Assert.Contains(phrase, message);
        Assert.Contains(advice, message);
    }

    [Theory]
    [InlineData("states.M = 2.5", "states.M: This comes to 2.5")]
    [InlineData("states.M = \"N\"", "cannot use \"N\"")]
    [InlineData("states.t = 1", "already names time")]
    [InlineData("parameters.N = 1", "already names something else")]
    [InlineData("parameters = { a = \"b\", b = \"2 * a\" }\nstates.M = \"a\"", "defined in terms of itself")]
    [InlineData("events.birth = { rate = 1, change = { n = 1 } }", "Did you mean \"N\"?")]
    [InlineData("events.birth = { rate = 1 }", "Say what the event does")]
    [InlineData("stop_when = \"N > 0\"", "already true at t = 0")]
    [InlineData("stop_when = \"t > 3\"", "set until")]
    [InlineData("method = \"tau\"", "\"tau\" is not known")]
    [InlineData("replicates = 0.5", "whole number from 1")]
    [InlineData("replicates = 1e9\nreplicates_per_piece = 10", "Make them larger")]
    [InlineData("record_every = 1e-9", "too small")]
    [InlineData("scenarios.Time = [1, 2]", "Rename the factor")]
    [InlineData("parameters.beta = 1\nscenarios.bta = [1, 2]", "Nothing uses \"bta\". Did you mean \"beta\"?")]
    [InlineData("scenarios.site = { wet = { rain = 1 }, dry = {} }", "site.dry: Other levels set \"rain\"")]
    [InlineData("[stage.fit]\nkind = \"effective_parameters\"\nsimulation = \"sim\"\nfree = \"k\"", "Set blocks = 50")]
    [InlineData("[stage.fit]\nkind = \"effective_parameters\"\nsimulation = \"sin\"", "Did you mean \"sim\"?")]
    public void A_bad_setting_is_explained(string setting, string phrase) =>
        Assert.Contains(
            phrase,
            Refusal($"states.N = 5\nuntil = 10\nevents.death = {{ rate = \"N\", change = {{ N = -1 }} }}\n{setting}")
        );

    [Fact]
    public void Definitions_that_double_at_each_step_are_refused() =>
        Assert.Contains(
            "over 20000 terms",
            Refusal(
                "states.N = 5\nuntil = 1\nevents.birth = { rate = \"p18\", change = { N = 1 } }\nparameters.p0 = \"N\"\n"
                    + string.Concat(Enumerable.Range(0, 18).Select(i => $"parameters.p{i + 1} = \"p{i} * p{i} + p{i}\"\n"))
            )
        );

    [Theory]
    [InlineData(0, 5, 6, "runs from day = 0 to 6, but the simulation runs from 0 to 10")]
    [InlineData(0, 10, 10, "two readings at day = 10")]
    public void An_unusable_series_is_a_fault_in_the_data(int first, int second, int third, string phrase)
    {
        var log = new TableBuilder("day", "c").Add(first, 1).Add(second, 2).Add(third, 3).Build();
        using var bench = Simulated.Bench().Given("log", log);
        Assert.Contains(
            phrase,
            Assert
                .Throws<BadDataException>(() =>
                    bench.Simulate(
                        """
                        states = { N = 0 }
                        until = 10
                        series.heat = { data = "log", time = "day", value = "c" }
                        events.hatch = { rate = "heat", change = { N = 1 } }
                        """
                    )
                )
                .Message
        );
    }

    private static string Refusal(string settings)
    {
        using var bench = Simulated.Bench();
        return Assert.Throws<PipelineException>(() => bench.Simulate(settings)).Message;
    }
}
