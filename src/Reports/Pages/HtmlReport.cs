using System.Net;
using System.Text.RegularExpressions;
using Markdig;
using Markdig.Renderers.Html;
using Markdig.Syntax;
using Markdig.Syntax.Inlines;
using Quadrat.Reports.Text;

namespace Quadrat.Reports.Pages;

/// <summary>Turns a report's Markdown into its HTML page, with the figures drawn in place and a list of contents.</summary>
internal static partial class HtmlReport
{
    public static string Render(string title, string markdown, Exhibits exhibits)
    {
        var document = Markdown.Parse(markdown, Markup.Pipeline);
        Disarm(document, exhibits);

        // Raw HTML is off, so the tags matched here can only be Markdig's own.
        var html = CaptionedImage().Replace(document.ToHtml(Markup.Pipeline), match => Figure(match, exhibits));
        return HtmlPage.Wrap(title, $"{Contents(document)}<main>\n{CaptionedTable().Replace(html, Table)}</main>\n");
    }

    /// <summary>The first paragraph that is not a figure or a caption, as plain text.</summary>
    public static string Opening(string markdown) =>
        Markdown
            .Parse(markdown, Markup.Pipeline)
            .OfType<ParagraphBlock>()
            .Select(paragraph => Markup.Plain(paragraph.Inline))
            .FirstOrDefault(text => !ExhibitTitle().IsMatch(text))
        ?? "";

    /// <summary>Leaves no link that could run a script, and no image but the report's own figures.</summary>
    private static void Disarm(MarkdownDocument document, Exhibits exhibits)
    {
        foreach (var link in document.Descendants<LinkInline>())
        {
            link.IsImage &= exhibits.PhoneFigures.ContainsKey(link.Url ?? "");
            link.Url = SafeAddress().IsMatch(link.Url ?? "") ? link.Url : "#";
        }

        foreach (var link in document.Descendants<AutolinkInline>().Where(link => !SafeAddress().IsMatch(link.Url)).ToList())
        {
            link.ReplaceBy(new LiteralInline(link.Url));
        }
    }

    /// <summary>A wide table scrolls by itself, so that the page does not.</summary>
    private static string Table(Match match)
    {
        var caption = match.Groups[1].Success ? $"<figcaption>{match.Groups[1]}</figcaption>" : "";
        return $"""<figure class="table">{caption}<div class="scroll">{match.Groups[2]}</div></figure>""";
    }

    private static string Figure(Match match, Exhibits exhibits)
    {
        var path = match.Groups[1].Value;
        var caption = match.Groups[2].Value;
        return $"""
            <figure><div class="wide">{exhibits.Files[path]}</div><div class="narrow">{exhibits.PhoneFigures[path]}</div>
            <figcaption>{caption}</figcaption></figure>
            """;
    }

    private static string Contents(MarkdownDocument document)
    {
        var entries =
            from heading in document.OfType<HeadingBlock>()
            where heading.Level == 2
            let id = WebUtility.HtmlEncode(heading.GetAttributes().Id)
            select $"""<li><a href="#{id}">{WebUtility.HtmlEncode(Markup.Plain(heading.Inline))}</a></li>""";
        return $"""
            <nav aria-label="Contents"><a class="home" href="../index.html">Quadrat</a><ol>
            {string.Join('\n', entries)}
            </ol></nav>

            """;
    }

    [GeneratedRegex(@"^(https?://|mailto:|#|(?![/\\])[^:]*$)", RegexOptions.IgnoreCase)]
    private static partial Regex SafeAddress();

    [GeneratedRegex("""<p><img src="([^"]+)"[^>]*></p>\n<p>(.*?)</p>""", RegexOptions.Singleline)]
    private static partial Regex CaptionedImage();

    [GeneratedRegex(@"(?:<p>(<strong>Table \d+\.</strong>[^\n]*)</p>\n)?(<table>.*?</table>)", RegexOptions.Singleline)]
    private static partial Regex CaptionedTable();

    [GeneratedRegex(@"^(Figure|Table) \d+(\.|$)")]
    private static partial Regex ExhibitTitle();
}
