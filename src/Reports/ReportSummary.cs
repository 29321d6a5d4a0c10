using System.Text.Json;
using System.Text.Json.Nodes;

namespace Quadrat.Reports;

/// <summary>What the index shows of a report, as plain text.</summary>
public sealed record ReportSummary(string Title, string Headline, string Data)
{
    public const string FileName = "summary.json";

    private static readonly JsonSerializerOptions Indented = new() { WriteIndented = true, NewLine = "\n" };

    /// <summary>Null where the file is absent or damaged.</summary>
    public static ReportSummary? Parse(string? json)
    {
        try
        {
            return JsonNode.Parse(json ?? "null") is JsonObject fields
                ? new ReportSummary($"{fields["title"]}", $"{fields["headline"]}", $"{fields["data"]}")
                : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }

    internal static string Format(JsonObject json) => json.ToJsonString(Indented) + "\n";

    internal string ToJson() =>
        Format(
            new JsonObject
            {
                ["title"] = Title,
                ["headline"] = Headline,
                ["data"] = Data,
            }
        );
}
