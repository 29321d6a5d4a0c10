using Quadrat.Core.Configuration;

namespace Quadrat.Workflow.Pipelines;

/// <summary>A pipeline's real public data: where it is, its checksums by file name, and whom to credit.</summary>
/// <param name="KeepSamples">Patterns of the sample files that stay beside the published ones.</param>
public sealed record PublishedData(
    string Credit,
    string Url,
    IReadOnlyDictionary<string, string> Files,
    IReadOnlyList<string> KeepSamples
)
{
    internal static PublishedData Read(Settings settings)
    {
        var files = settings.Section("files");
        var checksums = files.Keys.ToDictionary(name => name, name => files.Text(name).ToLowerInvariant());
        foreach (var (name, checksum) in checksums)
        {
            if (checksum.Length != 64 || !checksum.All(char.IsAsciiHexDigit))
            {
                files.Reject(name, "Give the file's SHA-256 checksum: 64 hexadecimal digits.");
            }
        }

        return new PublishedData(
            settings.Text("credit", ""),
            settings.Text("url", ""),
            checksums,
            settings.Texts("keep_samples")
        );
    }
}
