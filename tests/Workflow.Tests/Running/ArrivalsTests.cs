using Quadrat.Support;
using Quadrat.Workflow.Running;

namespace Quadrat.Workflow.Tests.Running;

public class ArrivalsTests
{
    [Fact]
    public void A_file_counts_once_and_only_after_it_has_stopped_growing()
    {
        using var folder = new TemporaryFolder();
        var arrivals = new Arrivals(folder.Workspace, TimeSpan.FromSeconds(5));
        bool At(int second) => arrivals.HaveSettled(DateTime.UnixEpoch.AddSeconds(second));

        foreach (var second in new[] { 0, 4, 8, 12 })
        {
            folder.Write("data/raw/study/census.csv", new string('x', second));
            Assert.False(At(second));
        }

        Assert.Equal([false, true, false], new[] { 16, 17, 60 }.Select(At));
    }
}
