using Quadrat.Statistics.Randomness;
using Quadrat.Statistics.Sampling;
using Quadrat.Statistics.Vectors;

namespace Quadrat.Statistics.Tests.Sampling;

public class SkewWarpTests
{
    private const double Step = 1e-5;

    private static readonly SkewWarp Warp = new([new(2, 0.5, -0.3), new(-40, 3, 0.05), new(0, 1e-3, 5), null]);

    [Fact]
    public void The_slopes_agree_with_finite_differences_and_the_inverse_comes_back()
    {
        var random = new RandomStream(1);
        for (var attempt = 0; attempt < 50; attempt++)
        {
            double[] y = [.. Enumerable.Range(0, Lanes.Count).Select(_ => 10 * random.NextNormal())];
            var at = Apply(y, 0);
            var above = Apply(y, Step);
            var below = Apply(y, -Step);
            Assert.Equal(at.Slopes.Sum(Math.Log), at.LogJacobian, 1e-12);

            Warp.Invert(at.Z);
            for (var i = 0; i < y.Length; i++)
            {
                Assert.Equal(y[i], at.Z[i], 1e-9);
                Assert.Equal((above.Z[i] - below.Z[i]) / (2 * Step), at.Slopes[i], 1e-6);
                Assert.Equal(Math.Log(above.Slopes[i] / below.Slopes[i]) / (2 * Step), at.JacobianSlopes[i], 1e-6);
            }
        }
    }

    [Fact]
    public void Gradients_give_the_skewness_of_a_log_gamma_variable()
    {
        // The logarithm of a Gamma(20, 1) variable has sd √ψ′(20) = 0.2264 and skewness ψ″(20) / ψ′(20)^1.5 = −0.2264.
        var random = new RandomStream(2);
        var gammas = Enumerable.Range(0, 500).Select(_ => MathNet.Numerics.Distributions.Gamma.Sample(random, 20, 1)).ToArray();

        var shape = CoordinateShape.Of(0, Draws(gammas, Math.Log), Draws(gammas, gamma => 20 - gamma))!.Value;

        Assert.Equal(0.2264, shape.Sd, 0.005);
        Assert.Equal(-0.2264, shape.Skewness, 0.015);
    }

    [Fact]
    public void A_coordinate_on_a_ridge_is_left_alone()
    {
        // With a correlation of 0.8, most of x's gradient comes from the other coordinate's own part.
        var random = new RandomStream(3);
        double[] xs = [.. Enumerable.Range(0, 500).Select(_ => random.NextNormal())];

        Assert.Null(CoordinateShape.Of(0, Draws(xs, x => x), Draws(xs, x => -x + 0.8 / 0.6 * random.NextNormal())));
    }

    private static double[][] Draws(double[] sample, Func<double, double> of) => Array.ConvertAll(sample, x => new[] { of(x) });

    private static (double[] Z, double[] Slopes, double[] JacobianSlopes, double LogJacobian) Apply(double[] y, double shift)
    {
        var z = new double[y.Length];
        var slopes = new double[y.Length];
        var jacobianSlopes = new double[y.Length];
        var logJacobian = Warp.Apply(Array.ConvertAll(y, value => value + shift), z, slopes, jacobianSlopes);
        return (z, slopes, jacobianSlopes, logJacobian);
    }
}
