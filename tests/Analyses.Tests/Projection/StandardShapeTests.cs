using MathNet.Numerics.Distributions;
using Quadrat.Analyses.Projection.Kernels;
using Quadrat.Statistics.Randomness;

namespace Quadrat.Analyses.Tests.Projection;

public class StandardShapeTests
{
    [Theory]
    [InlineData(2.1)]
    [InlineData(4)]
    [InlineData(200)]
    public void A_tabulated_distribution_function_holds_far_into_heavy_tails(double freedom)
    {
        var shape = new StandardShape(z => StudentT.CDF(0, 1, freedom, z), z => StudentT.PDF(0, 1, freedom, z));
        var random = new RandomStream(3);

        for (var i = 0; i < 2000; i++)
        {
            var z = Math.Sinh(3 * random.NextNormal());
            Assert.Equal(StudentT.CDF(0, 1, freedom, z), shape.Cdf(z), 1e-8);
        }
    }
}
