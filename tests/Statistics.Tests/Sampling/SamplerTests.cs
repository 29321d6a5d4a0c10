using System.Numerics.Tensors;
using Quadrat.Core.Stages;
using Quadrat.Statistics.Diagnostics;
using Quadrat.Statistics.Sampling;

namespace Quadrat.Statistics.Tests.Sampling;

public class SamplerTests
{
    private delegate double LogDensity(ReadOnlySpan<double> x, Span<double> gradient);

    [Fact]
    public void A_badly_scaled_and_correlated_normal_takes_few_gradients()
    {
        const int Size = 20;
        const double Rho = 0.99;

        // x / 2^i is a stationary autoregression with unit variance.
        var run = Sample(Size, 1000, (x, gradient) =>
        {
            var total = -0.5 * x[0] * x[0];
            gradient[0] = -x[0];
            for (var i = 1; i < Size; i++)
            {
                var innovation = Math.ScaleB(x[i], -i) - Rho * Math.ScaleB(x[i - 1], 1 - i);
                total -= 0.5 * innovation * innovation / (1 - Rho * Rho);
                gradient[i] = -Math.ScaleB(innovation / (1 - Rho * Rho), -i);
                gradient[i - 1] -= 2 * Rho * gradient[i];
            }

            return total;
        });
        AssertMean(0, run, Size - 1, x => x);
        AssertMean(1, run, Size - 1, x => Math.Pow(Math.ScaleB(x, 1 - Size), 2));
        Assert.InRange(run.Gradients / Convergence.Of(run.Traces(0)).BulkEss, 1, 20);
    }

    [Fact]
    public void A_normal_in_many_dimensions_takes_three_steps_a_draw()
    {
        static double LogDensity(ReadOnlySpan<double> x, Span<double> gradient)
        {
            TensorPrimitives.Negate(x, gradient);
            return -0.5 * TensorPrimitives.SumOfSquares(x);
        }

        var normal = new Target(500, LogDensity) { CoupledCoordinates = [0] };
        var run = new SamplerRun(normal, new double[500], 1, new(), 7, Work.Serial);
        AssertMean(1, run, 0, x => x * x);
        Assert.InRange(run.Chains[0].Gradients, 3000, 3100);
    }

    [Fact]
    public void Early_ends_and_warped_tails_leave_a_skewed_density_exact()
    {
        // Each coordinate is the logarithm of a Gamma(3, 1) variable, which has mean 3 and is below 1 with chance 1 − 2.5/e.
        static double LogDensity(ReadOnlySpan<double> x, Span<double> gradient)
        {
            var total = 0.0;
            for (var i = 0; i < 8; i++)
            {
                gradient[i] = 3 - Math.Exp(x[i]);
                total += 3 * x[i] - Math.Exp(x[i]);
            }

            return total;
        }

        var skewed = new Target(8, LogDensity) { HeldWhileClimbing = [0, 1] };
        var run = new SamplerRun(skewed, new double[8], 8, new(Draws: 15_000), 7, Work.Serial);
        Assert.InRange(run.Chains[0].Gradients, 0, 5 * 15_000);
        foreach (var coordinate in new[] { 0, 7 })
        {
            AssertMean(3, run, coordinate, Math.Exp);
            AssertMean(1 - 2.5 / Math.E, run, coordinate, x => x < 0 ? 1 : 0);
        }
    }

    [Fact]
    public void Many_skewed_coordinates_are_sampled_exactly_and_with_long_steps()
    {
        // Each is the logarithm of a Gamma(5, 1) variable, which has mean 5 and is below 2 with chance 1 − 7/e².
        const int Size = 403;
        static double LogDensity(ReadOnlySpan<double> x, Span<double> gradient)
        {
            TensorPrimitives.Exp(x[..Size], gradient);
            var total = 5 * TensorPrimitives.Sum(x[..Size]) - TensorPrimitives.Sum<double>(gradient[..Size]);
            TensorPrimitives.Subtract(5, gradient[..Size], gradient);
            return total;
        }

        var skewed = new Target(Size, LogDensity) { CoupledCoordinates = [0] };
        var run = new SamplerRun(skewed, new double[Size], 0, new(), 7, Work.Serial);

        AssertMeanOfAll(5, run, Math.Exp);
        AssertMeanOfAll(1 - 7 * Math.Exp(-2), run, x => x < Math.Log(2) ? 1 : 0);
        Assert.InRange(run.Chains[0].Gradients, 3000, 3500);
    }

    [Fact]
    public void Fixed_lengths_leave_a_density_exact_and_take_fewer_steps_than_looking_for_the_turn()
    {
        // Each coordinate is logistic, with variance π²/3 and a chance of 1/(1 + e³) below −3. Its long tails call for short steps.
        const int Size = 400;
        static double LogDensity(ReadOnlySpan<double> x, Span<double> gradient)
        {
            var total = 0.0;
            for (var i = 0; i < Size; i++)
            {
                var odds = Math.Exp(x[i]);
                gradient[i] = (1 - odds) / (1 + odds);
                total += x[i] - 2 * Math.Log(1 + odds);
            }

            return total;
        }

        var logistic = new Target(Size, LogDensity) { CoupledCoordinates = [0] };
        var run = new SamplerRun(logistic, new double[Size], 0, new(), 7, Work.Serial);

        AssertMeanOfAll(Math.PI * Math.PI / 3, run, x => x * x);
        AssertMeanOfAll(1 / (1 + Math.Exp(3)), run, x => x < -3 ? 1 : 0);

        // With such steps a No-U-Turn trajectory takes seven.
        Assert.InRange(run.StepSize, 0.3, 0.69);
        Assert.InRange(run.Chains[0].Gradients, 3000, 5500);
    }

    [Fact]
    public void Refined_steps_leave_a_density_with_a_wall_exact()
    {
        // Gamma(2, 1), sampled without any transformation.
        var run = Sample(1, 20_000, (x, gradient) =>
        {
            gradient[0] = 1 / x[0] - 1;
            return Math.Log(x[0]) - x[0];
        });
        AssertMean(2, run, 0, x => x);
        AssertMean(1 - 1.2 * Math.Exp(-0.2), run, 0, x => x < 0.2 ? 1 : 0);
        Assert.InRange(run.Divergences, 0, 0.01 * 80_000);
    }

    [Fact]
    public void Refined_steps_reach_the_neck_of_a_funnel()
    {
        // v is normal(0, 2), and the others are normal with variance exp v.
        var run = Sample(4, 10_000, (x, gradient) =>
        {
            var total = -x[0] * x[0] / 8;
            gradient[0] = -x[0] / 4;
            for (var i = 1; i < 4; i++)
            {
                gradient[i] = -x[i] * Math.Exp(-x[0]);
                gradient[0] -= 0.5 * (1 + x[i] * gradient[i]);
                total += 0.5 * (x[i] * gradient[i] - x[0]);
            }

            return total;
        });
        AssertMean(0, run, 0, v => v);
        AssertMean(0.02275, run, 0, v => v < -4 ? 1 : 0);
    }

    [Fact]
    public void Chains_that_start_on_the_flat_beside_a_bound_arrive_before_warm_up_ends()
    {
        // Three narrow normals about 0.2 with sd 0.001, each reached through its logarithm.
        var bounded = new Target(3, (x, gradient) =>
        {
            var total = 0.0;
            for (var i = 0; i < 3; i++)
            {
                var z = (Math.Exp(x[i]) - 0.2) / 0.001;
                gradient[i] = 1 - z * Math.Exp(x[i]) / 0.001;
                total += x[i] - z * z / 2;
            }

            return total;
        });
        var run = new SamplerRun(bounded, [-1.6, -12, -13], 3, new(Draws: 20), 7, Work.Serial);
        var draws = Enumerable.Range(0, 3).SelectMany(run.Traces).SelectMany(trace => trace);
        Assert.All(draws, x => Assert.Equal(0.2, Math.Exp(x), 0.005));
    }

    [Fact]
    public void A_cliff_is_reported_as_divergences()
    {
        var run = Sample(1, 1000, (x, gradient) =>
        {
            gradient[0] = -x[0];
            return x[0] > 0 ? -0.5 * x[0] * x[0] : double.NegativeInfinity;
        });
        Assert.InRange(run.Divergences, 0.01 * 4000, 4000);
        AssertMean(Math.Sqrt(2 / Math.PI), run, 0, x => x);
    }

    [Fact]
    public void New_coordinates_in_which_a_draw_is_impossible_are_refused()
    {
        var normal = new Target(1, (x, gradient) => 0.5 * x[0] * (gradient[0] = -x[0]))
        {
            Next = new Target(1, (_, gradient) => gradient[0] = double.NaN),
        };
        var run = new SamplerRun(normal, [1], 1, new(), 7, Work.Serial);
        AssertMean(1, run, 0, x => x * x);
        Assert.Equal(0, run.Divergences);
    }

    private static SamplerRun Sample(int size, int draws, LogDensity density) =>
        new(new Target(size, density), [.. Enumerable.Repeat(1.0, size)], size, new(Draws: draws), 7, Work.Serial);

    private static void AssertMean(double expected, SamplerRun run, int coordinate, Converter<double, double> of)
    {
        var chains = Array.ConvertAll(run.Traces(coordinate), chain => Array.ConvertAll(chain, of));
        Assert.Equal(expected, chains.Average(chain => chain.Average()), 4 * Convergence.Of(chains).Mcse);
    }

    /// <summary>Each draw is averaged over its coordinates, so that a small bias in all of them shows.</summary>
    private static void AssertMeanOfAll(double expected, SamplerRun run, Func<double, double> of)
    {
        double[][] chains = [.. run.Chains.Select(chain => chain.WholeDraws.Select(draw => draw.Average(of)).ToArray())];
        Assert.Equal(expected, chains.Average(chain => chain.Average()), 4 * Convergence.Of(chains).Mcse);
    }

    private sealed record Target(int Dimension, LogDensity Density) : ISamplingTarget, ILogDensity
    {
        public IReadOnlyList<int> CoupledCoordinates { get; init; } = [.. Enumerable.Range(0, Dimension)];

        public IReadOnlyList<int> HeldWhileClimbing { get; init; } = [];

        public Target? Next { get; init; }

        public ILogDensity NewDensity() => this;

        public ISamplingTarget Retuned(IReadOnlyList<double[]> positions) => Next ?? this;

        public double Evaluate(ReadOnlySpan<double> position, Span<double> gradient) => Density(position, gradient);

        public ReadOnlySpan<double> Values(ReadOnlySpan<double> position) => position[..Dimension];
    }
}
