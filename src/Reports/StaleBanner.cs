using System.Net;
using System.Text.RegularExpressions;
using Quadrat.Reports.Text;

namespace Quadrat.Reports;

/// <summary>Puts a warning at the top of a report that is already built. A null reason takes it off and restores the bytes.</summary>
public static partial class StaleBanner
{
    public static string OnMarkdown(string report, string? reason) =>
        (reason is null ? "" : $"> **This report is stale.** {MarkdownText.Escape(reason)}\n\n") + MarkdownBanner().Replace(report, "");

    public static string OnHtml(string report, string? reason) => HtmlBanner().Replace(
        report,
        _ => reason is null ? "<main>\n"
            : $"<main>\n<p class=\"stale\"><strong>This report is stale.</strong> {WebUtility.HtmlEncode(MarkdownText.OneLine(reason))}</p>\n",
        count: 1);

    [GeneratedRegex(@"\A> \*\*This report is stale\.\*\*.*\n\n")]
    private static partial Regex MarkdownBanner();

    [GeneratedRegex("<main>\n(<p class=\"stale\">.*\n)?")]
    private static partial Regex HtmlBanner();
}
