using Quadrat.Statistics.DifferentialEquations;

namespace Quadrat.Statistics.Tests.DifferentialEquations;

public class OdeSolverTests
{
    [Fact]
    public void Logistic_growth_matches_its_closed_form_between_steps_too()
    {
        var times = Enumerable.Range(0, 2001).Select(i => i / 100.0).ToArray();
        var solution = new OdeSolver().Solve((_, n, rate) => rate[0] = n[0] * (1 - n[0] / 500), [2], times);
        Assert.Equal(OdeOutcome.Completed, solution.Outcome);
        Assert.All(times.Zip(solution.States), at => Assert.Equal(1, at.Second[0] * (1 + 249 * Math.Exp(-at.First)) / 500, 1e-7));
    }

    [Fact]
    public void Rates_may_depend_on_time() =>
        Assert.Equal(
            Math.Exp(Math.Sin(30) - Math.Sin(1)),
            new OdeSolver().Solve((t, n, rate) => rate[0] = Math.Cos(t) * n[0], [1], [1, 30]).EndState[0],
            1e-7
        );

    [Fact]
    public void Fifty_declining_species_each_go_extinct_on_time()
    {
        var solver = new OdeSolver { Events = [.. Enumerable.Range(0, 50).Select(i => OdeEvent.Extinction(i, 1))] };
        var solution = solver.Solve(Decline, [0.5, .. Enumerable.Repeat(100.0, 49)], [0, 100]);
        Assert.Equal([0, .. Enumerable.Range(1, 49).Reverse()], solution.Events.Select(happened => happened.Event));
        Assert.All(solution.Events.Skip(1), happened => Assert.Equal(10 * Math.Log(100) / happened.Event, happened.Time, 1e-6));
        Assert.All(solution.States[1], abundance => Assert.Equal(0, abundance));

        static void Decline(double time, ReadOnlySpan<double> state, Span<double> rates)
        {
            for (var i = 0; i < state.Length; i++)
            {
                rates[i] = -0.1 * i * state[i];
            }
        }
    }

    [Fact]
    public void An_event_without_a_change_ends_the_solution()
    {
        var solver = new OdeSolver { Events = [new((_, n) => 2 - n[0])] };
        var solution = solver.Solve((_, n, rate) => rate[0] = n[0], [1], [0, 0.5, 1]);
        Assert.Equal(OdeOutcome.StoppedByEvent, solution.Outcome);
        Assert.Equal(Math.Log(2), solution.EndTime, 1e-8);
        Assert.Equal([false, false, true], solution.States.Select(state => double.IsNaN(state[0])));
    }

    [Fact]
    public void Blow_up_in_finite_time_is_found_at_the_pole()
    {
        var solution = new OdeSolver().Solve((_, n, rate) => rate[0] = 0.01 * n[0] * n[0], [5], [0, 100]);
        Assert.Equal(OdeOutcome.BlewUp, solution.Outcome);
        Assert.Equal(20, solution.EndTime, 1e-5);
    }

    [Fact]
    public void Undefined_rates_and_stiffness_end_in_an_outcome()
    {
        var undefined = new OdeSolver().Solve((t, _, rate) => rate[0] = Math.Sqrt(1 - t), [0], [0, 2]);
        Assert.Equal(OdeOutcome.Undefined, undefined.Outcome);
        Assert.Equal(1, undefined.EndTime, 1e-6);
        var stiff = new OdeSolver { MostSteps = 1000 }.Solve((_, n, rate) => rate[0] = 1e9 * (1 - n[0]), [0], [0, 2]);
        Assert.Equal(OdeOutcome.TooManySteps, stiff.Outcome);
    }
}
