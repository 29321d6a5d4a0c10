using System.Buffers;
using System.Globalization;

namespace Quadrat.Core.Tables;

/// <summary>Writes tables as RFC 4180 CSV in which text stays text when a spreadsheet opens it.</summary>
public static class CsvText
{
    private static readonly SearchValues<char> NeedsQuotes = SearchValues.Create(",;\t\"\r\n");

    public static string Format(Table table)
    {
        using var writer = new StringWriter();
        Write(table, writer);
        return writer.ToString();
    }

    public static void Write(Table table, TextWriter writer)
    {
        WriteRow(table.ColumnNames.Select(Escape), writer);
        for (var row = 0; row < table.RowCount; row++)
        {
            WriteRow(table.Columns.Select(column => Cell(column, row)), writer);
        }
    }

    /// <summary>The text as a cell holds it: with an apostrophe first if a spreadsheet would take it for a formula.</summary>
    public static string Inert(string text) => LooksLikeFormula(text) ? "'" + text : text;

    private static void WriteRow(IEnumerable<string> cells, TextWriter writer)
    {
        writer.Write(string.Join(',', cells));
        writer.Write('\n');
    }

    private static string Cell(Column column, int row) =>
        column[row] switch
        {
            null => "",
            string text => Escape(text),
            double.PositiveInfinity => "INF",
            double.NegativeInfinity => "-INF",
            var number => $"{number}",
        };

    private static string Escape(string text)
    {
        var inert = Inert(text);
        return inert.AsSpan().ContainsAny(NeedsQuotes) ? $"\"{inert.Replace("\"", "\"\"")}\"" : inert;
    }

    /// <summary>Signs alone, as in a score of <c>+</c> or the genotype <c>+/-</c>, compute nothing and are values.</summary>
    private static bool LooksLikeFormula(string text) =>
        text.AsSpan().TrimStart(' ') is ['=' or '+' or '-' or '@' or '\t' or '\r', ..]
        && text.AsSpan().ContainsAnyExcept("+-/ ")
        && !double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out _);
}
