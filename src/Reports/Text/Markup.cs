using System.Buffers;
using System.Text;
using Markdig;
using Markdig.Extensions.AutoIdentifiers;
using Markdig.Extensions.EmphasisExtras;
using Markdig.Syntax;
using Markdig.Syntax.Inlines;

namespace Quadrat.Reports.Text;

/// <summary>How a stretch of a figure's label is set.</summary>
[Flags]
internal enum TextStyle
{
    Plain = 0,
    Italic = 1,
    Subscript = 2,
    Superscript = 4,
}

/// <summary>The Markdown that reports are written in.</summary>
internal static class Markup
{
    private static readonly SearchValues<char> Special = SearchValues.Create("\\*_~^&`[");

    public static MarkdownPipeline Pipeline { get; } =
        new MarkdownPipelineBuilder()
            .UsePipeTables()
            .UseEmphasisExtras(EmphasisExtraOptions.Subscript | EmphasisExtraOptions.Superscript)
            .UseAutoIdentifiers(AutoIdentifierOptions.GitHub)
            .UsePreciseSourceLocation()
            .DisableHtml()
            .Build();

    public static string Plain(Inline? inline) => string.Concat(Runs(inline, TextStyle.Plain).Select(run => run.Text)).Trim();

    public static string Plain(string line) => string.Concat(Runs(line).Select(run => run.Text));

    /// <summary>One line of Markdown as stretches of one style each.</summary>
    public static IEnumerable<(string Text, TextStyle Style)> Runs(string line)
    {
        if (!line.AsSpan().ContainsAny(Special))
        {
            return [(line, TextStyle.Plain)];
        }

        // A leading space that is not a plain one keeps the line from being read as a list or a heading.
        var paragraph = (ParagraphBlock)Markdown.Parse($"\u00A0{line}", Pipeline)[0];
        return Runs(paragraph.Inline, TextStyle.Plain)
            .Select((run, i) => i == 0 ? (run.Text.TrimStart('\u00A0'), run.Style) : run);
    }

    /// <summary>Rewrites subscripts and superscripts as tags, since other readers take a tilde for a strike-through.</summary>
    public static string Portable(string markdown)
    {
        var tags = new SortedDictionary<int, string>();
        foreach (var script in Markdown.Parse(markdown, Pipeline).Descendants<EmphasisInline>())
        {
            var start = script.Span.Start;
            var end = script.Span.End;
            var delimiter = script.DelimiterChar;
            if (delimiter is '~' or '^' && markdown[start] == delimiter && markdown[end] == delimiter)
            {
                var tag = delimiter == '~' ? "sub" : "sup";
                tags[start] = $"<{tag}>";
                tags[end] = $"</{tag}>";
            }
        }

        var text = new StringBuilder(markdown);
        foreach (var (at, tag) in tags.Reverse())
        {
            text.Remove(at, 1).Insert(at, tag);
        }

        return text.ToString();
    }

    private static IEnumerable<(string Text, TextStyle Style)> Runs(Inline? inline, TextStyle style) =>
        inline switch
        {
            LiteralInline literal => [(literal.Content.ToString(), style)],
            HtmlEntityInline entity => [(entity.Transcoded.ToString(), style)],
            CodeInline code => [(code.Content, style)],
            AutolinkInline link => [(link.Url, style)],
            LineBreakInline => [(" ", style)],
            EmphasisInline emphasis => emphasis.SelectMany(child => Runs(child, style | StyleOf(emphasis))),
            DelimiterInline unmatched => [(unmatched.ToLiteral(), style), .. unmatched.SelectMany(child => Runs(child, style))],
            ContainerInline container => container.SelectMany(child => Runs(child, style)),
            _ => [],
        };

    private static TextStyle StyleOf(EmphasisInline emphasis) =>
        emphasis.DelimiterChar switch
        {
            '~' => TextStyle.Subscript,
            '^' => TextStyle.Superscript,
            _ => TextStyle.Italic,
        };
}
