using System.Text.Json;
using System.Text.Json.Serialization;

namespace Quadrat.Cli.Archives;

/// <summary>What an archive says of itself.</summary>
/// <param name="Files">The SHA-256 of every other file in it, by path.</param>
internal sealed record ArchiveManifest(
    int Format,
    string Version,
    string Platform,
    IReadOnlyList<ArchivedPipeline> Pipelines,
    IReadOnlyDictionary<string, string> Files
)
{
    public const int CurrentFormat = 1;
    public const string FileName = "quadrat-archive.json";

    public static JsonSerializerOptions Json { get; } =
        new()
        {
            WriteIndented = true,
            NewLine = "\n",
            PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
            NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
            RespectNullableAnnotations = true,
            RespectRequiredConstructorParameters = true,
        };
}

/// <summary>How one pipeline of an archive was built, and its results by key.</summary>
internal sealed record ArchivedPipeline(string Name, string Profile, int Seed, IReadOnlyDictionary<string, double> Results);
