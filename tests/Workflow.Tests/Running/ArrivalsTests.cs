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

    [Theory]
    [InlineData("data/raw/study/census.csv", "share/census.csv")]
    [InlineData("data/raw/study/years", "share")]
    public void A_change_behind_a_link_counts(string link, string target)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Making a link on Windows needs a privilege.");
        using var folder = new TemporaryFolder();
        folder.Write("share/census.csv", "1");
        Directory.CreateDirectory(folder.PathOf("data/raw/study"));
        File.CreateSymbolicLink(folder.PathOf(link), folder.PathOf(target));
        File.CreateSymbolicLink(folder.PathOf("data/raw/study/circle"), "circle");
        var arrivals = new Arrivals(folder.Workspace, TimeSpan.Zero);
        Assert.True(arrivals.HaveSettled(DateTime.UnixEpoch));
        Assert.False(arrivals.HaveSettled(DateTime.UnixEpoch));

        folder.Write("share/census.csv", "1, 2");
        Assert.True(arrivals.HaveSettled(DateTime.UnixEpoch));
    }
}
