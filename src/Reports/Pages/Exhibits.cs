using System.Text.RegularExpressions;
using Quadrat.Core.Tables;
using Quadrat.Reports.Figures;
using Quadrat.Reports.Text;

namespace Quadrat.Reports.Pages;

/// <summary>A report's figures and tables: their numbers, their files, and the Markdown that shows them.</summary>
internal sealed partial class Exhibits
{
    private const int LongestName = 80;
    private const string UnreliableNote = $" {MarkdownText.UnreliableMark} Rests on an unreliable result.";

    // Some file systems ignore case.
    private readonly HashSet<string> _names = new(StringComparer.OrdinalIgnoreCase) { "findings" };
    private readonly Palette _palette = new();
    private int _tableCount;

    public Dictionary<string, string> Files { get; } = [];

    /// <summary>Each figure laid out again for a phone, by the path of its file.</summary>
    public Dictionary<string, string> PhoneFigures { get; } = [];

    public string Add(Figure figure, bool unreliable)
    {
        figure = figure with { Layers = [.. figure.Layers.Where(layer => layer.Data.RowCount > 0)] };
        if (figure.Layers.Count == 0 || new Plot(figure, _palette) is not { Panels.Count: > 0 } plot)
        {
            return "";
        }

        var name = Reserve(figure.Name);
        var path = $"figures/{name}.svg";
        Files[path] = new FigureSheet(plot, FigureSheet.PageWidth).Draw();
        PhoneFigures[path] = new FigureSheet(plot, FigureSheet.PhoneWidth).Draw();
        var links = figure
            .Tables()
            .Select((table, i) => i == 0 ? $"[Data]({Write(name, table)})" : $"[data {i + 1}]({Save(name, table)})")
            .Append($"[SVG]({path})");
        var title = $"Figure {PhoneFigures.Count}";
        var caption = Sentence(figure.Caption) + plot.Omissions + (unreliable ? UnreliableNote : "");
        return $"\n\n![{title}]({path})\n\n**{title}.** {caption} {string.Join(", ", links)}.\n\n";
    }

    /// <summary>Adds a PNG image, given in base 64, as a numbered figure.</summary>
    public string AddPicture(string base64, string name, string caption, bool unreliable)
    {
        var svg = Picture.Frame(base64, Markup.Plain(caption.Length > 0 ? caption : name));
        var path = $"figures/{Reserve(name)}.svg";
        Files[path] = svg;
        PhoneFigures[path] = svg;
        var title = $"Figure {PhoneFigures.Count}";
        return $"\n\n![{title}]({path})\n\n**{title}.** {Sentence(caption)}{(unreliable ? UnreliableNote : "")}\n\n";
    }

    public string Add(Table table, string body, int rowsShown, string? name, string? caption)
    {
        var isCut = rowsShown < table.RowCount;
        var link = name is not null || isCut ? $"[Data]({Save(name ?? "table", table)})." : "";
        var note = isCut ? $"The first {rowsShown:N0} of {table.RowCount:N0} rows. {link}" : link;
        if (caption is null)
        {
            return $"\n\n{body}\n{note}\n\n";
        }

        _tableCount++;
        var heading = $"{Sentence(caption)} {note}".Trim();
        return $"\n\n**Table {_tableCount}.** {heading}\n\n{body}\n";
    }

    /// <summary>Keeps a table as CSV under a free name, and returns its path.</summary>
    public string Save(string name, Table table) => Write(Reserve(name), table);

    private string Write(string name, Table table)
    {
        var path = $"tables/{name}.csv";
        Files[path] = CsvText.Format(table);
        return path;
    }

    /// <summary>A free file name that cannot leave its folder. It may come from data, so it is mended, not refused.</summary>
    private string Reserve(string wanted)
    {
        var safe = Unsafe().Replace(wanted[..Math.Min(wanted.Length, LongestName)], "-").Trim('-');
        var stem = safe.Length == 0 || WindowsDevice().IsMatch(safe) ? $"{safe}_" : safe;
        var name = stem;
        for (var count = 2; !_names.Add(name); count++)
        {
            name = $"{stem}-{count}";
        }

        return name;
    }

    private static string Sentence(string caption) => caption is [] or [.., '.' or '?' or '!'] ? caption : $"{caption}.";

    [GeneratedRegex("[^A-Za-z0-9_-]+")]
    private static partial Regex Unsafe();

    [GeneratedRegex("^(con|prn|aux|nul|com[0-9]|lpt[0-9])$", RegexOptions.IgnoreCase)]
    private static partial Regex WindowsDevice();
}
