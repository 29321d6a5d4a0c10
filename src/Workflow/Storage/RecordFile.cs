using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using Quadrat.Workflow.History;
using Quadrat.Workflow.Slurm;

namespace Quadrat.Workflow.Storage;

/// <summary>A small JSON record under a first line that holds its checksum. A damaged record reads as absent.</summary>
internal static class RecordFile
{
    private const int HeaderLength = 65;

    public static void Write<T>(string path, T record)
    {
        var json = JsonSerializer.SerializeToUtf8Bytes(record, TypeOf<T>());
        AtomicFile.Write(path, [.. Encoding.ASCII.GetBytes($"{Checksum.Of(json)}\n"), .. json]);
    }

    public static T? Read<T>(string path)
        where T : class
    {
        var bytes = File.Exists(path) ? File.ReadAllBytes(path) : [];
        var json = bytes.AsSpan(Math.Min(HeaderLength, bytes.Length));
        return json.Length > 0 && Encoding.ASCII.GetString(bytes, 0, HeaderLength - 1) == Checksum.Of(json)
            ? JsonSerializer.Deserialize(json, TypeOf<T>())
            : null;
    }

    private static JsonTypeInfo<T> TypeOf<T>() => (JsonTypeInfo<T>)RecordTypes.Default.GetTypeInfo(typeof(T))!;
}

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    UseStringEnumConverter = true,
    IgnoreReadOnlyProperties = true
)]
[JsonSerializable(typeof(Entry))]
[JsonSerializable(typeof(RunRecord))]
[JsonSerializable(typeof(WorkOrder))]
[JsonSerializable(typeof(WorkReceipt))]
internal sealed partial class RecordTypes : JsonSerializerContext;
