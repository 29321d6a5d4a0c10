using Fluid.Values;
using Quadrat.Core.Tables;
using Quadrat.Reports.Liquid;
using Quadrat.Reports.Text;

namespace Quadrat.Reports.Pages;

/// <summary>What the frame around every study's text is made from.</summary>
internal static class Frame
{
    public static IEnumerable<(string Name, FluidValue Value)> Variables(ReportRequest request, ReportData data)
    {
        var files = new TableBuilder("path", "origin", "sha256");
        foreach (var file in request.Files)
        {
            files.Add(file.Path, Origins.Describe(file.Origin), file.Sha256);
        }

        return
        [
            ("files", new TableValue(files.Build())),
            ("findings", new TableValue(data.Findings.All)),
            ("rules", new TableValue(data.Findings.Counts)),
            ("comparisons", Marked(request.Comparisons)),
            ("changed_rows", new TableValue(request.Changes?.Rows ?? new Table())),
            ("changed_results", Marked(request.Changes?.Results)),
        ];

        // These tables mix results of many stages, so each row carries its own mark.
        TableValue Marked(Table? results)
        {
            if (results is null or { RowCount: 0 })
            {
                return new TableValue(new Table());
            }

            var marks = results.Texts("key").Select(key => data.IsUnreliable(key) ? MarkdownText.UnreliableMark : "");
            return new TableValue(results.With(new TextColumn("mark", marks)));
        }
    }
}
