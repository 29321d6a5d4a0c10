using OxyPlot;
using Quadrat.Reports.Text;

namespace Quadrat.Reports.Figures;

/// <summary>Measures and wraps Markdown labels by Helvetica's metrics, which Arial and Liberation Sans share.</summary>
internal static class Lettering
{
    public const string Fonts = "Helvetica, Arial, 'Liberation Sans', sans-serif";
    public const double ScriptScale = 0.75;

    /// <summary>Room for a fallback font that runs a little wider.</summary>
    private const double Allowance = 1.04;

    public static double LineHeight(double size) => 1.2 * size;

    public static double Height(string label, double size) => label.Length == 0 ? 0 : label.Split('\n').Length * LineHeight(size);

    public static double Width(string label, double size, bool bold = false) =>
        label
            .Split('\n')
            .Max(line =>
                Markup
                    .Runs(line)
                    .Sum(run => Ems(run.Text, bold) * (run.Style > TextStyle.Italic ? ScriptScale : 1) * size * Allowance)
            );

    public static bool Fits(string label, double size, double width, int lines)
    {
        var broken = Break(label, size, width, bold: false);
        return broken.Count <= lines && broken.All(line => Width(line, size) <= width);
    }

    /// <summary>Breaks a label between words, and ends it in an ellipsis where it still does not fit.</summary>
    public static string Wrap(string label, double size, double width, int lines, bool bold = false)
    {
        var broken = Break(label, size, width, bold);
        var kept = broken.Take(lines - 1).Append(string.Join(' ', broken.Skip(lines - 1))).Where(line => line.Length > 0);
        return string.Join('\n', kept.Select(line => Shorten(line, size, width, bold)));
    }

    private static List<string> Break(string label, double size, double width, bool bold)
    {
        var lines = new List<string>();
        foreach (var word in Words(label))
        {
            if (lines.Count > 0 && Width($"{lines[^1]} {word}", size, bold) <= width)
            {
                lines[^1] += $" {word}";
            }
            else
            {
                lines.Add(word);
            }
        }

        return lines;
    }

    /// <summary>Each word as Markdown of its own, so that italics survive a break.</summary>
    private static string[] Words(string label) =>
        string.Concat(Markup.Runs(label).Select(MarkEachWord)).Split(' ', StringSplitOptions.RemoveEmptyEntries);

    private static string MarkEachWord((string Text, TextStyle Style) run)
    {
        var mark = run.Style switch
        {
            var style when style.HasFlag(TextStyle.Subscript) => "~",
            var style when style.HasFlag(TextStyle.Superscript) => "^",
            TextStyle.Italic => "*",
            _ => "",
        };
        return string.Join(' ', run.Text.Split(' ').Select(word => word == "" ? "" : mark + MarkdownText.Escape(word) + mark));
    }

    private static string Shorten(string line, double size, double width, bool bold)
    {
        if (Width(line, size, bold) <= width)
        {
            return line;
        }

        // The end is kept too, since long names often differ only there.
        var letters = Markup.Plain(line).EnumerateRunes().ToArray();
        return Enumerable
            .Range(0, Math.Min(letters.Length, (int)Math.Max(1, width / 3)))
            .Reverse()
            .Select(count => $"{string.Concat(letters[..(count - (count / 3))])}…{string.Concat(letters[^(count / 3)..])}")
            .Select(MarkdownText.Escape)
            .FirstOrDefault(shorter => Width(shorter, size, bold) <= width, "…");
    }

    private static double Ems(string text, bool bold)
    {
        var font = StandardFonts.Helvetica.GetFont(bold, italic: false);
        return text.Sum(letter =>
            letter switch
            {
                >= ' ' and <= '~' => font.Widths[letter - font.FirstChar] / 1000.0,
                < '\u2E80' => 0.66,
                _ => 1,
            }
        );
    }
}
