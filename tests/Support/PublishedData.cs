using Xunit;

namespace Quadrat.Support;

/// <summary>The real public data, which the repository does not hold. Asking for it skips the test where it is absent.</summary>
public static class PublishedData
{
    private const string Variable = "QUADRAT_PUBLISHED_DATA";

    public static string Folder
    {
        get
        {
            var folder = Environment.GetEnvironmentVariable(Variable);
            Assert.SkipWhen(string.IsNullOrEmpty(folder), $"{Variable} does not name a folder of published data.");
            return folder;
        }
    }

    public static string PathOf(string name) => Path.GetFullPath(name, Path.GetFullPath(Folder));
}
