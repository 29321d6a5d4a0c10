using System.Runtime.Intrinsics;
using Quadrat.Statistics.Families;
using Quadrat.Statistics.Randomness;
using Quadrat.Statistics.Vectors;

namespace Quadrat.Statistics.Tests.Families;

public class FamilyTests
{
    /// <summary>R's log density and distribution function at a response, with the predictors 0.5 and ln 1.5.</summary>
    public static TheoryData<string, double, double, double, double> FromR =>
        new()
        {
            { "gaussian", 0, 2, -1.82440364131, 0.841344746069 },
            { "student", 4, 2, -1.94415323941, 0.81304951685 },
            { "skew_normal", -3, 2, -1.53708701368, 0.851328361129 },
            { "skew_normal", 0.6, 2, -1.83835532868, 0.841549570754 },
            { "skew_normal", 12, 2, -2.11360278712, 0.838956157798 },
            { "bernoulli", 0, 0, -0.97407698418, 0.377540668798 },
            { "binomial", 0, 55, -2.47791000812, 0.451427554312 },
            { "poisson", 0, 2, -1.34186845126, 0.770694446118 },
            { "exponential", 0, 2, -1.71306131943, 0.702714201815 },
            { "negative_binomial", 0.7, 2, -2.07431814201, 0.764749245916 },
            { "truncated_negative_binomial", 0.7, 2, -1.51476559565, 0.588337215378 },
            { "truncated_negative_binomial", 0.1, 2, -1.9134249269, 0.432164836148 },
            { "categorical", 0, 1, -0.922800159219, 0.63844281114 },
        };

    [Theory]
    [MemberData(nameof(FromR))]
    public void Densities_and_samples_agree_with_R(string name, double shape, double response, double logDensity, double cdf)
    {
        const int Samples = 20_000;
        var family = Family.Named(name).WithShape(shape);
        var point = new FamilyPoint(
            [
                [0.5],
                [Math.Log(1.5)],
            ],
            0,
            family.HasTrials ? 90 : 1
        );
        Assert.Equal(logDensity, family.LogDensity(point, response), 1e-9);
        Assert.Equal(cdf, family.Cdf(point, response), 1e-9);

        var random = new RandomStream(2);
        var samples = Enumerable.Range(0, Samples).Select(_ => family.Sample(point, random)).ToList();
        Assert.Equal(cdf, samples.Count(sample => sample <= response) / (double)Samples, 0.012);
        if (family is not CategoricalFamily)
        {
            Assert.Equal(1, samples.Average() / point.Trials / family.Mean(point), 0.1);
        }
    }

    [Theory]
    [InlineData(-300, -45006.6227321)]
    [InlineData(-40, -804.608442014)]
    [InlineData(-8, -35.0134371599)]
    [InlineData(-1, -1.84102164501)]
    [InlineData(0.3, -0.481410161588)]
    [InlineData(6, -9.86587645524e-10)]
    public void The_normal_tail_agrees_with_R(double z, double expected)
    {
        var tolerance = 1e-11 * Math.Max(1, -expected);
        Assert.Equal(expected, NormalTail.LogCdf(z), tolerance);
        Assert.Equal(expected, NormalTail.LogCdf(Vector512.Create(z), out _)[0], tolerance);
    }
}
