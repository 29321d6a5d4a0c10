using System.Xml;
using System.Xml.Linq;

namespace Quadrat.Ingest.Sheets;

/// <summary>A cell of an .ods workbook.</summary>
/// <param name="Text">Its value, in the standard form if it is a number or a date.</param>
/// <param name="Shown">What a column of text takes from it.</param>
internal sealed record OpenDocumentCell(string Text, string Shown, bool IsTyped)
{
    private const int MostSpaces = 1000;

    private static readonly XNamespace Office = "urn:oasis:names:tc:opendocument:xmlns:office:1.0";
    private static readonly XNamespace Table = "urn:oasis:names:tc:opendocument:xmlns:table:1.0";
    private static readonly XNamespace Texts = "urn:oasis:names:tc:opendocument:xmlns:text:1.0";

    public static OpenDocumentCell Empty { get; } = new("", "", IsTyped: false);

    public bool IsPercentage { get; private init; }

    public int RowsSpanned { get; private init; } = 1;

    /// <summary>A row's cells up to the last that is filled, and at most one past the limit on columns.</summary>
    public static OpenDocumentCell[] AllIn(XElement row)
    {
        var cells = new List<OpenDocumentCell>();
        foreach (var element in row.Elements())
        {
            var cell = Read(element) with { RowsSpanned = Count(element, "number-rows-spanned") };
            var repeats = Math.Min(Count(element, "number-columns-repeated"), Limits.Columns + 1 - cells.Count);
            cells.AddRange(Enumerable.Repeat(cell, repeats));
        }

        return [.. cells.Take(cells.FindLastIndex(cell => cell.Text.Length > 0) + 1)];
    }

    public static int Count(XElement element, string attribute) => Math.Max(1, (int?)element.Attribute(Table + attribute) ?? 1);

    private static OpenDocumentCell Read(XElement cell)
    {
        var shown = string.Join('\n', cell.Elements(Texts + "p").Select(TextOf));
        var type = cell.Attribute(Office + "value-type")?.Value;
        var isError = cell.Attributes().Any(attribute => attribute is { Name.LocalName: "value-type", Value: "error" });
        string Value(string name) => cell.Attribute(Office + name)!.Value;
        switch (isError ? "string" : type)
        {
            case "float" or "percentage" or "currency":
                var number = XmlConvert.ToDouble(Value("value"));
                return new($"{number}", StoredValues.Shown(number, shown), IsTyped: true) { IsPercentage = type == "percentage" };
            case "date":
                var date = XmlConvert.ToDateTime(Value("date-value"), XmlDateTimeSerializationMode.RoundtripKind);
                return Typed(StoredValues.OfDate(date, ShowsFraction(shown)));
            case "time":
                var duration = XmlConvert.ToTimeSpan(Value("time-value"));
                return Typed(StoredValues.OfTime(duration, ShowsFraction(shown)));
            case "boolean":
                return Typed(Value("boolean-value").ToUpperInvariant());
            case null when shown.Length == 0 && cell.Attribute(Table + "formula") is not null && !cell.HasElements:
                return new(StoredValues.UnsavedFormula, StoredValues.UnsavedFormula, IsTyped: false);
            default:
                return new(shown, shown, IsTyped: false);
        }
    }

    private static OpenDocumentCell Typed(string text) => new(text, text, IsTyped: true);

    private static bool ShowsFraction(string shown) =>
        shown.Contains(':') && shown.AsSpan(shown.LastIndexOf(':')).ContainsAny('.', ',');

    /// <summary>A paragraph's text. Runs of spaces, tabs and line breaks are elements of their own.</summary>
    private static string TextOf(XElement paragraph) =>
        string.Concat(
            paragraph
                .DescendantNodes()
                .Select(node =>
                    node switch
                    {
                        XText text => text.Value,
                        XElement { Name.LocalName: "s" } spaces => new string(
                            ' ',
                            Math.Clamp((int?)spaces.Attribute(Texts + "c") ?? 1, 1, MostSpaces)
                        ),
                        XElement { Name.LocalName: "tab" } => "\t",
                        XElement { Name.LocalName: "line-break" } => "\n",
                        _ => "",
                    }
                )
        );
}
