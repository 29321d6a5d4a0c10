namespace Quadrat.Workflow.Tests.Storage;

public class WindowsNamesTests
{
    [Theory]
    [InlineData(@"\\.\aux", true)]
    [InlineData(@"\\.\COM3", true)]
    [InlineData(@"\\.\C:\study\census.csv", false)]
    [InlineData(@"C:\study\auxiliary.csv", false)]
    [InlineData("/study/aux", false)]
    public void Only_the_path_of_a_device_is_refused(string fullPath, bool isRefused) =>
        Assert.Equal(isRefused, Record.Exception(() => WindowsNames.RefuseDevice(fullPath)) is IOException);
}
