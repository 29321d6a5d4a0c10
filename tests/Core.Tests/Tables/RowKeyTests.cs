using Quadrat.Core.Tables;

namespace Quadrat.Core.Tests.Tables;

public class RowKeyTests
{
    [Fact]
    public void Both_zeros_are_one_key_and_so_are_all_missing_numbers()
    {
        double[] depths = [0.0, -0.0, double.NaN, -double.NaN, 1];
        var key = new RowKey(new Table(new NumberColumn("depth", depths)), ["depth"]);
        Assert.Equal([0, 2, 4], Enumerable.Range(0, depths.Length).Distinct(key));
    }
}
