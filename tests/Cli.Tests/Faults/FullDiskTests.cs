namespace Quadrat.Cli.Tests.Faults;

[Trait("Category", "System")]
public class FullDiskTests
{
    /// <summary>The room left decides whether the store, the reports or the database is the first to run out.</summary>
    [Theory]
    [InlineData(0)]
    [InlineData(100)]
    [InlineData(300)]
    [InlineData(400)]
    public void A_full_disk_is_named_and_loses_nothing(int kilobytesLeft)
    {
        Assert.SkipUnless(
            OperatingSystem.IsLinux() && Environment.IsPrivilegedProcess,
            "Only root on Linux can mount a small disk."
        );
        using var undisturbed = new SmallStudy().Built();
        undisturbed.AddCensus(2004);
        using var small = new TestWorkspace();
        ChildProcess.Run(".", "mount", "-t", "tmpfs", "-o", "size=8m", "tmpfs", small.Root).Expect(0);
        try
        {
            small.CopyFrom(undisturbed.Root);
            small.Write("ballast", new byte[new DriveInfo(small.Root).AvailableFreeSpace - kilobytesLeft * 1024]);
            ChildProcess.Run(small.Root, [.. ChildProcess.QuadratWords, "run"]).Expect(1, "disk is full");
            Assert.EndsWith("</html>", small.Read("reports/moss/report.html").TrimEnd());
            Assert.Equal(undisturbed.Checksums("data/raw"), small.Checksums("data/raw"));

            File.Delete(small.PathOf("ballast"));
            small.Run();
            Assert.Equal(undisturbed.Built().Checksums("reports"), small.Checksums("reports"));
        }
        finally
        {
            ChildProcess.Run(".", "umount", small.Root).Expect(0);
        }
    }
}
