using Quadrat.Core.Problems;
using Quadrat.Core.Tables;

namespace Quadrat.Reports.Liquid;

/// <summary>Every stage's findings, gravest first.</summary>
internal sealed class ReportFindings(IEnumerable<(string Stage, Finding Finding)> findings)
{
    private readonly List<(string Stage, Finding Finding)> _all =
    [
        .. findings.OrderByDescending(entry => entry.Finding.Severity),
    ];

    public Table All =>
        Finding.ToTable(_all.Select(entry => entry.Finding)).With(new TextColumn("stage", _all.Select(entry => entry.Stage)));

    /// <summary>A row for each severity and rule, with its count.</summary>
    public Table Counts
    {
        get
        {
            var counts = new TableBuilder("severity", "rule", "title", "stages", "count");
            foreach (var group in _all.GroupBy(entry => (entry.Finding.Severity, entry.Finding.Rule)))
            {
                var stages = group.Select(entry => entry.Stage).Distinct().ToList();
                var named = stages.Count > 3 ? $"{stages[0]} and {stages.Count - 1} more" : string.Join(", ", stages);
                counts.Add(group.Key.Severity.Word(), group.Key.Rule, TextFilters.Capital(group.Key.Rule), named, group.Count());
            }

            return counts.Build();
        }
    }
}
