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
    private const int ChecksumLength = 64;
    private const int HeaderLength = ChecksumLength + 1;

    public static void Write<T>(string path, T record)
    {
        var json = JsonSerializer.SerializeToUtf8Bytes(record, TypeOf<T>());
        AtomicFile.Write(path, [.. Encoding.ASCII.GetBytes($"{Checksum.Of(json)}\n"), .. json]);
    }

    public static T? Read<T>(string path)
        where T : class
    {
        var bytes = File.Exists(path) ? File.ReadAllBytes(path) : [];
        if (bytes.Length <= HeaderLength)
        {
            return null;
        }

        var checksum = Encoding.ASCII.GetString(bytes, 0, ChecksumLength);
        var json = bytes.AsSpan(HeaderLength);
        return checksum == Checksum.Of(json) ? JsonSerializer.Deserialize(json, TypeOf<T>()) : null;
    }

    private static JsonTypeInfo<T> TypeOf<T>() => (JsonTypeInfo<T>)RecordTypes.Default.GetTypeInfo(typeof(T))!;
}

/// <summary>The kinds of record. Their readers and writers are generated when Quadrat is built.</summary>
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
