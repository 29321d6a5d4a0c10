using Quadrat.Reports.Pages;
using static System.Net.WebUtility;

namespace Quadrat.Reports;

/// <summary>One pipeline on the index page.</summary>
/// <param name="Summary">Null for a pipeline that has never been run.</param>
/// <param name="StaleReason">Null while the report is current.</param>
public sealed record IndexEntry(string Pipeline, ReportSummary? Summary, string? StaleReason);

/// <summary>The page that gives every pipeline's headline, data source and state at a glance.</summary>
public static class ReportIndex
{
    public static string Build(IEnumerable<IndexEntry> entries) =>
        HtmlPage.Wrap(
            "Quadrat reports",
            $"""
            <main class="index">
            <h1>Quadrat reports</h1>
            {string.Concat(entries.Select(Card))}</main>

            """
        );

    private static string Card(IndexEntry entry)
    {
        var name = HtmlEncode(entry.Pipeline);
        var title = HtmlEncode(entry.Summary?.Title ?? entry.Pipeline);
        var reason = entry.StaleReason is null ? "" : $"<p class=\"reason\">{HtmlEncode(entry.StaleReason)}</p>";
        if (entry.Summary is not { } summary)
        {
            return $"""
                <article><h2>{title}</h2>
                <p class="tags"><code>{name}</code> <span class="tag">never run</span></p>{reason}
                <p>Build it with <code>quadrat run {name}</code>.</p></article>

                """;
        }

        var state = entry.StaleReason is null ? "current" : "stale";
        var origin = summary.Data.Contains("simulated") || summary.Data.Contains("sample") ? "simulated" : "real";
        return $"""
            <article><h2><a href="{Uri.EscapeDataString(entry.Pipeline)}/report.html">{title}</a></h2>
            <p class="tags"><code>{name}</code> <span class="tag {state}">{state}</span>
            <span class="tag {origin}">{HtmlEncode(summary.Data)}</span></p>{reason}
            <p>{HtmlEncode(summary.Headline)}</p></article>

            """;
    }
}
