using System.Text;
using System.Text.Json.Nodes;
using Quadrat.Core.Tables;
using Quadrat.Reports.Liquid;
using Quadrat.Reports.Pages;
using Quadrat.Reports.Text;

namespace Quadrat.Reports;

/// <summary>Makes the files of one pipeline's report. The same request gives the same bytes.</summary>
public static class ReportBuilder
{
    /// <summary>Each file, as UTF-8 text, by its path inside the report's folder.</summary>
    public static IReadOnlyDictionary<string, byte[]> Build(ReportRequest request)
    {
        var data = new ReportData(request);
        var exhibits = new Exhibits();
        var engine = new TemplateEngine(data, exhibits);
        var study = request.Template is { } template
            ? engine.Render($"pipelines/{request.Pipeline}/report.md", template)
            : engine.RenderBuiltIn("study.liquid");
        var page = engine.RenderBuiltIn("frame.liquid", [("study", TextValue.Literal(study)), .. Frame.Variables(request, data)]);
        var markdown = MarkdownText.Tidy(page);
        var summary = new ReportSummary(request.Title, HtmlReport.Opening(study), Origins.Describe(request.Files));
        var files = new SortedDictionary<string, string>(exhibits.Files, StringComparer.Ordinal)
        {
            ["report.md"] = Markup.Portable(markdown),
            ["report.html"] = HtmlReport.Render(request.Title, markdown, exhibits),
            ["results.json"] = ResultsJson(data),
            ["tables/findings.csv"] = CsvText.Format(data.Findings.All),
            [ReportSummary.FileName] = summary.ToJson(),
        };
        return files.ToDictionary(file => file.Key, file => Encoding.UTF8.GetBytes(file.Value));
    }

    private static string ResultsJson(ReportData data)
    {
        var json = new JsonObject();
        foreach (var (key, result) in data.Results)
        {
            var value = Quantity.Of(result).Value;
            json[key] = double.IsFinite(value) ? value : null;
        }

        return ReportSummary.Format(json);
    }
}
