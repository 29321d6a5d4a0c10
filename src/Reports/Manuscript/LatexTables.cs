using System.Text;
using System.Text.RegularExpressions;
using Markdig;
using Markdig.Extensions.Tables;
using Markdig.Syntax;
using Markdig.Syntax.Inlines;
using Quadrat.Reports.Text;

namespace Quadrat.Reports.Manuscript;

/// <summary>The named tables of a report as LaTeX, with the digits and headings that the report shows.</summary>
internal static partial class LatexTables
{
    /// <summary>Each table's <c>tabular</c> by the table's name.</summary>
    public static Dictionary<string, string> Of(string reportMarkdown)
    {
        var markdown = ScriptTag().Replace(reportMarkdown, tag => tag.Value.Contains("sub") ? "~" : "^");
        var blocks = Markdown.Parse(markdown, Markup.Pipeline);
        var tables = new Dictionary<string, string>();
        for (var index = 0; index < blocks.Count; index++)
        {
            if (blocks[index] is Table table && NoteOf(blocks, index) is { } note)
            {
                tables.TryAdd(Path.GetFileNameWithoutExtension(DataLink(note)!), Write(table, Markup.Plain(note.Inline)));
            }
        }

        return tables;
    }

    /// <summary>The paragraph that links to the table's data: its caption above it, or else a note below it.</summary>
    private static ParagraphBlock? NoteOf(MarkdownDocument blocks, int index)
    {
        if (blocks.ElementAtOrDefault(index - 1) is ParagraphBlock above && Caption().IsMatch(Markup.Plain(above.Inline)))
        {
            return DataLink(above) is null ? null : above;
        }

        var below = blocks.ElementAtOrDefault(index + 1) as ParagraphBlock;
        return below is not null && BareNote().IsMatch(Markup.Plain(below.Inline)) && DataLink(below) is not null ? below : null;
    }

    private static string? DataLink(ParagraphBlock paragraph) =>
        paragraph.Inline?.Descendants<LinkInline>().Select(link => link.Url).LastOrDefault(url => TableFile().IsMatch(url ?? ""));

    private static string Write(Table table, string note)
    {
        var rows = table.Cast<TableRow>().ToList();
        var columns = table.ColumnDefinitions.Take(rows[0].Count).ToList();
        var alignments = string.Concat(columns.Select(column => column.Alignment == TableColumnAlign.Right ? 'r' : 'l'));
        var latex = new StringBuilder($"\\begin{{tabular}}{{{alignments}}}\n\\hline\n");
        foreach (var row in rows)
        {
            latex.AppendJoin(" & ", row.Cast<TableCell>().Select(Cell)).Append(" \\\\\n");
            latex.Append(row.IsHeader ? "\\hline\n" : "");
        }

        latex.Append("\\hline\n");
        if (CutShort().Match(note) is { Success: true } cut)
        {
            latex.Append($"\\multicolumn{{{columns.Count}}}{{l}}{{{cut.Value}}} \\\\\n");
        }

        return latex.Append("\\end{tabular}\n").ToString();
    }

    private static string Cell(TableCell cell) =>
        string.Concat(cell.OfType<ParagraphBlock>().Select(text => Inline(text.Inline)));

    private static string Inline(Inline? inline) =>
        inline switch
        {
            LiteralInline literal => LatexText.Escape(literal.Content.ToString()),
            CodeInline code => $@"\texttt{{{LatexText.Escape(code.Content)}}}",
            EmphasisInline emphasis => $@"\{CommandOf(emphasis)}{{{string.Concat(emphasis.Select(Inline))}}}",
            ContainerInline container and not DelimiterInline => string.Concat(container.Select(Inline)),
            _ => LatexText.Escape(Markup.Plain(inline)),
        };

    private static string CommandOf(EmphasisInline emphasis) =>
        emphasis switch
        {
            { DelimiterChar: '~' } => "textsubscript",
            { DelimiterChar: '^' } => "textsuperscript",
            { DelimiterCount: 2 } => "textbf",
            _ => "emph",
        };

    // The stored report spells these as tags, for other readers of Markdown.
    [GeneratedRegex(@"(?<!\\)</?su[bp]>")]
    private static partial Regex ScriptTag();

    [GeneratedRegex(@"^Table \d+\.")]
    private static partial Regex Caption();

    [GeneratedRegex(@"^(The first [\d,]+ of [\d,]+ rows\. )?Data\.$")]
    private static partial Regex BareNote();

    [GeneratedRegex(@"The first [\d,]+ of [\d,]+ rows\.")]
    private static partial Regex CutShort();

    [GeneratedRegex(@"^tables/[^/\\]+\.csv$")]
    private static partial Regex TableFile();
}
