namespace Quadrat.Workflow;

/// <summary>The list, beside a sample's files, of the names and checksums of those that are simulated.</summary>
public static class SampleLabel
{
    public const string FileName = "SIMULATED.txt";

    /// <summary>Checksums by file name; empty where the folder holds no sample.</summary>
    public static IReadOnlyDictionary<string, string> Read(string rawFolder)
    {
        var path = Path.Combine(rawFolder, FileName);
        var checksums = new Dictionary<string, string>();
        foreach (var line in File.Exists(path) ? File.ReadAllLines(path) : [])
        {
            if (!line.StartsWith('#') && line.Split("  ", 2) is [var checksum, var name])
            {
                checksums[name] = checksum;
            }
        }

        return checksums;
    }
}
