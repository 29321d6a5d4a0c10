using Quadrat.Analyses.Spread;
using Quadrat.Core.Problems;
using Quadrat.Core.Tables;
using Quadrat.Support;

namespace Quadrat.Analyses.Tests.Spread;

public sealed class RickerKindTests : IDisposable
{
    private readonly StageBench _bench = new(new RickerKind());

    [Fact]
    public void Counts_no_more_variable_than_Poisson_leave_the_shape_unbounded_but_the_curve_reliable()
    {
        Run([10, 20, 40, 80, 160], [27, 49, 80, 108, 97]);

        Assert.Equal(3, _bench.Results["growth.R"], 0.05);
        Assert.Equal(Severity.Note, Assert.Single(_bench.Findings).Severity);
        Assert.True(_bench["growth.draws"].Numbers("shape").Min() > 1000);
    }

    [Fact]
    public void No_offspring_at_all_is_unreliable()
    {
        Run([10, 20, 40], [0, 0, 0]);

        Assert.Contains(_bench.Findings, finding => finding.Severity == Severity.Unreliable);
    }

    [Fact]
    public void One_density_cannot_give_a_curve() =>
        Assert.Contains("two or more values", Assert.Throws<BadDataException>(() => Run([10, 10], [25, 31])).Message);

    public void Dispose() => _bench.Dispose();

    private void Run(double[] founders, double[] offspring) =>
        _bench
            .Given("trials", new Table(new NumberColumn("founders", founders), new NumberColumn("offspring", offspring)))
            .Run("[stage.growth]\nkind = 'ricker'\ndata = 'trials'");
}
