using System.Text;
using System.Text.Json.Nodes;
using Quadrat.Reports;

namespace Quadrat.Cli.Reporting;

/// <summary>Writes <c>results.json</c>.</summary>
internal static class ReportBuilder
{
    public static IReadOnlyDictionary<string, byte[]> Build(ReportRequest request)
    {
        var json = new JsonObject();
        foreach (var table in request.Stages.Select(stage => stage.Tables.GetValueOrDefault("results")?.Value).Where(t => t is not null))
        {
            foreach (var (key, value) in table!.Texts("key").Zip(table.Numbers("value")))
            {
                json[key!] = double.IsFinite(value) ? value : null;
            }
        }

        return new Dictionary<string, byte[]> { ["results.json"] = Encoding.UTF8.GetBytes(json.ToString()) };
    }
}
