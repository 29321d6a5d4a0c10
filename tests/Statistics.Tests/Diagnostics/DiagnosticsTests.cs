using MathNet.Numerics.Distributions;
using Quadrat.Statistics.Diagnostics;
using Quadrat.Support;

namespace Quadrat.Statistics.Tests.Diagnostics;

public class DiagnosticsTests
{
    [Fact]
    public void Rhat_effective_sizes_and_errors_are_those_of_R()
    {
        var draws = Columns("draws");
        foreach (var row in Lines("draws_expected").Skip(1))
        {
            var actual = Convergence.Of([.. draws[row[0]].Chunk(500)]);
            AssertClose(row, actual.Rhat, actual.BulkEss, actual.TailEss, actual.Mcse);
        }
    }

    [Fact]
    public void Loo_pareto_k_and_waic_are_those_of_R()
    {
        var logDensities = Columns("log_lik");
        foreach (var row in Lines("log_lik_expected").Skip(1))
        {
            var actual = PointwiseFit.Of(logDensities[row[0]]);
            AssertClose(row, actual.ElpdLoo, actual.ParetoK, actual.ElpdWaic, actual.PWaic);
        }
    }

    [Fact]
    public void Chains_that_never_move_have_no_diagnostics()
    {
        var stuck = Convergence.Of([new double[100], new double[100]]);
        Assert.All([stuck.Rhat, stuck.BulkEss, stuck.TailEss], value => Assert.True(double.IsNaN(value)));
    }

    [Theory]
    [InlineData(0.2, 0.5)]
    [InlineData(0.5, 1)]
    [InlineData(0.8, 2)]
    public void A_rows_leverage_is_the_variance_of_its_fitted_mean_in_a_normal_model(double leverage, double residual)
    {
        var means = Enumerable.Range(0, 4000).Select(draw => Normal.InvCDF(0, Math.Sqrt(leverage), (draw + 0.5) / 4000));
        double[] logDensities = [.. means.Select(mean => Normal.PDFLn(mean, 1, residual))];

        Assert.Equal(leverage, PointwiseFit.Of(logDensities).Leverage, 0.01);
    }

    [Fact]
    public void A_row_that_every_draw_predicts_alike_is_no_risk_to_loo()
    {
        var point = PointwiseFit.Of([.. Enumerable.Repeat(-2.0, 1000)]);
        Assert.Equal((-2, 0), (point.ElpdLoo, point.ParetoK));
    }

    [Fact]
    public void The_intervals_of_an_exponential_have_their_closed_forms()
    {
        var quantiles = Enumerable.Range(0, 20_000).Select(i => Exponential.InvCDF(1, (i + 0.5) / 20_000));
        var summary = DrawSummary.Of(quantiles.Append(double.NaN), 0.9);
        Assert.Equal(Math.Log(2), summary.Median, 1e-3);
        Assert.Equal(-Math.Log(0.95), summary.Lower, 1e-3);
        Assert.Equal(-Math.Log(0.05), summary.Upper, 1e-3);
        Assert.Equal(0, summary.HdiLower, 1e-3);
        Assert.Equal(-Math.Log(0.1), summary.HdiUpper, 1e-3);
    }

    private static void AssertClose(string[] expected, params double[] actual) =>
        Assert.All(expected.Skip(1).Select(double.Parse).Zip(actual), pair => Assert.Equal(1, pair.Second / pair.First, 1e-7));

    private static List<string[]> Lines(string name) =>
        [
            .. File.ReadLines(Repository.PathOf($"tests/Statistics.Tests/Diagnostics/Reference/{name}.csv"))
                .Select(line => line.Split(',')),
        ];

    private static Dictionary<string, double[]> Columns(string name)
    {
        var lines = Lines(name);
        return lines[0]
            .Index()
            .ToDictionary(
                column => column.Item,
                column => lines.Skip(1).Select(line => double.Parse(line[column.Index])).ToArray()
            );
    }
}
