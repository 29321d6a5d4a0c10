using Quadrat.Statistics.Diagnostics;
using Quadrat.Statistics.Randomness;
using Quadrat.Statistics.Sampling;

namespace Quadrat.Statistics.Tests.Sampling;

/// <summary>The move by itself, on densities so far from normal that warm-up would never choose it.</summary>
public class FixedLengthMoveTests
{
    [Fact]
    public void Split_and_refused_steps_beside_a_wall_leave_the_density_exact()
    {
        var chains = Enumerable.Range(0, 4).Select(chain => Draws(new RandomStream(3, chain), 30_000)).ToArray();

        AssertMean(2, x => x);
        AssertMean(1 - 1.2 * Math.Exp(-0.2), x => x < 0.2 ? 1 : 0);

        void AssertMean(double expected, Converter<double, double> of)
        {
            var values = Array.ConvertAll(chains, chain => Array.ConvertAll(chain, of));
            Assert.Equal(expected, values.Average(chain => chain.Average()), 4 * Convergence.Of(values).Mcse);
        }
    }

    [Fact]
    public void However_short_the_step_a_trajectory_keeps_to_the_greatest_depth()
    {
        var metric = UnitMetric();
        var integrator = new Integrator(new GammaOfShapeTwo(), metric);
        var move = new FixedLengthMove(integrator, metric, new SamplerSettings(MaxDepth: 4), new RandomStream(3));
        var current = StartAtOne(integrator);

        move.Advance(current, stepSize: 1e-9);

        Assert.Equal(1 + 15, integrator.Gradients);
    }

    private static double[] Draws(RandomStream random, int count)
    {
        var metric = UnitMetric();
        var integrator = new Integrator(new GammaOfShapeTwo(), metric);
        var move = new FixedLengthMove(integrator, metric, new SamplerSettings(), random);
        var current = StartAtOne(integrator);
        var draws = new double[count];
        for (var draw = 0; draw < count; draw++)
        {
            move.Advance(current, stepSize: 0.9);
            draws[draw] = current.Position[0];
        }

        return draws;
    }

    private static Metric UnitMetric() => new(1, [1, 1, 1, 1, 1, 1, 1, 1]);

    private static PhasePoint StartAtOne(Integrator integrator)
    {
        var point = new PhasePoint(1);
        point.Position[0] = 1;
        integrator.Refresh(point);
        return point;
    }

    private sealed class GammaOfShapeTwo : ILogDensity
    {
        public double Evaluate(ReadOnlySpan<double> position, Span<double> gradient)
        {
            gradient[0] = 1 / position[0] - 1;
            return Math.Log(position[0]) - position[0];
        }

        public ReadOnlySpan<double> Values(ReadOnlySpan<double> position) => position[..1];
    }
}
