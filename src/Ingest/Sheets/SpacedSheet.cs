using System.Text;
using System.Text.RegularExpressions;
using Quadrat.Core.Problems;

namespace Quadrat.Ingest.Sheets;

/// <summary>Text whose cells are separated by runs of spaces, as R's <c>write.table</c> and many instruments write it.</summary>
internal sealed partial class SpacedSheet(TextFile text) : Sheet(text.Stored.File)
{
    private readonly StreamReader _lines = text.OpenText(text.Caveat is null ? Encoding.UTF8 : TextFile.AssumedCodePage);
    private List<string> _cells = [];
    private string? _lineAhead;
    private bool _hasOpenQuote;

    public override int MostRows => text.Lines;

    public override char? Separator => ' ';

    public override string? Name => text.Stored.Member;

    public override Finding? Caveat => text.Caveat;

    public override bool HasRunawayQuote => _hasOpenQuote;

    /// <summary>A cell in quotes, within which a quote is doubled or follows a backslash; or else a word.</summary>
    [GeneratedRegex(
        """
            "(?<quoted>(?>\\"|""|[^"])*)"(?=[ \t]|$)|(?<open>")?[^ \t]+
            """
    )]
    private static partial Regex CellPattern { get; }

    public override bool Read()
    {
        var line = _lineAhead ?? _lines.ReadLine();
        _lineAhead = null;
        if (line is null)
        {
            Width = 0;
            return false;
        }

        Line++;
        var matches = CellPattern.Matches(line);
        _hasOpenQuote = matches.Any(match => match.Groups["open"].Success);
        _cells = [.. matches.Select(Unquoted)];
        if (Line == 1 && NextRowStartsWithItsName())
        {
            _cells.Insert(0, "");
        }

        Width = _cells.Count;
        return true;
    }

    public override void Dispose() => _lines.Dispose();

    protected override ReadOnlySpan<char> Cell(int position) => _cells[position];

    private static string Unquoted(Match cell) =>
        cell.Groups["quoted"] is { Success: true } quoted ? quoted.Value.Replace("\\\"", "\"").Replace("\"\"", "\"") : cell.Value;

    /// <summary>R starts each row with its name, in quotes or counted from 1, and gives those names no heading.</summary>
    private bool NextRowStartsWithItsName()
    {
        _lineAhead = _lines.ReadLine();
        var next = CellPattern.Matches(_lineAhead ?? "");
        return next.Count == _cells.Count + 1 && next[0].Value is ['"', ..] or "1";
    }
}
