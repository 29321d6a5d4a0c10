using System.Net;
using System.Text.RegularExpressions;
using Quadrat.Reports.Text;

namespace Quadrat.Reports;

/// <summary>
/// Puts a warning at the top of a report that is already built. A null reason takes it off and restores the bytes.
/// </summary>
public static partial class StaleBanner
{
    private const string Warning = "This report is stale.";

    public static string OnMarkdown(string report, string? reason)
    {
        var banner = reason is null ? "" : $"> **{Warning}** {MarkdownText.Escape(reason)}\n\n";
        return banner + MarkdownBanner().Replace(report, "");
    }

    public static string OnHtml(string report, string? reason)
    {
        var text = WebUtility.HtmlEncode(MarkdownText.OneLine(reason ?? ""));
        var banner = reason is null ? "" : $"<p class=\"stale\"><strong>{Warning}</strong> {text}</p>\n";
        return HtmlBanner().Replace(report, _ => $"<main>\n{banner}", count: 1);
    }

    [GeneratedRegex(@"\A> \*\*This report is stale\.\*\*.*\n\n")]
    private static partial Regex MarkdownBanner();

    [GeneratedRegex("<main>\n(<p class=\"stale\">.*\n)?")]
    private static partial Regex HtmlBanner();
}
