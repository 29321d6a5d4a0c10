using Quadrat.Core.Configuration;
using Quadrat.Core.Problems;
using Quadrat.Ingest.Sheets;

namespace Quadrat.Ingest.Cells;

internal enum CellType
{
    Text,
    Integer,
    Real,
    Date,
    DateTime,
}

/// <summary>A column as the pipeline file declares it.</summary>
internal sealed record DeclaredColumn(string Name, CellType Type)
{
    private static readonly string[] TypeNames = ["text", "integer", "real", "date", "datetime"];

    // Words such as "none" and "ND" are often real codes, so they mean missing only where they cannot be a value.
    private static readonly string[] MissingText =
    [
        "NA",
        "na",
        "N/A",
        "n/a",
        "#N/A",
        "NULL",
        "null",
        "NaN",
        "nan",
        ".",
        "-",
        "--",
        "–",
        "—",
    ];

    private static readonly string[] MissingNumber = [.. MissingText, "n.a.", "<NA>", "none", "missing", "nd", "n.d.", "?"];

    public string Header { get; init; } = Name;

    public IReadOnlyList<string> Aliases { get; init; } = [];

    public bool IsOptional { get; init; }

    public bool IsKey { get; init; }

    public double Min { get; init; } = double.NegativeInfinity;

    public double Max { get; init; } = double.PositiveInfinity;

    public IReadOnlyList<string> AllowedTexts { get; init; } = [];

    public double[] AllowedNumbers { get; init; } = [];

    public Severity BadCells { get; init; } = Severity.Error;

    public Severity? MissingCells { get; init; }

    /// <summary>The spellings of "missing" besides an empty cell.</summary>
    public HashSet<string> Missing { get; init; } = [];

    public string Description { get; init; } = "";

    public bool IsNumeric => Type is CellType.Integer or CellType.Real;

    public bool MeansMissing(ReadOnlySpan<char> text) =>
        text.IsEmpty || Missing.GetAlternateLookup<ReadOnlySpan<char>>().Contains(text);

    /// <param name="source">The stage, whose settings are the columns' defaults.</param>
    public static DeclaredColumn Read(string name, Settings columns, Settings source, bool isKey)
    {
        var isSection = columns.IsSection(name);
        var settings = isSection ? columns.Section(name) : new Settings(Setting.EmptySection(0), name, new Mistakes(""));
        var typeName = isSection ? settings.Choice("type", TypeNames) : columns.Choice(name, TypeNames);
        var column = new DeclaredColumn(name, Enum.Parse<CellType>(typeName, ignoreCase: true));
        var (description, unit) = (settings.Text("description", ""), settings.OptionalText("unit"));
        column = column with
        {
            Header = settings.Text("header", name),
            Aliases = settings.Texts("aliases"),
            IsOptional = settings.Flag("optional"),
            IsKey = isKey,
            Min = column.IsNumeric ? settings.Number("min", double.NegativeInfinity) : column.Min,
            AllowedTexts = column.Type == CellType.Text ? [.. settings.Texts("values").Select(CellText.Normalise)] : [],
            AllowedNumbers = column.IsNumeric ? [.. settings.Numbers("values")] : [],
            BadCells = settings.ErrorOrWarning("bad_cells", source.ErrorOrWarning("bad_cells")),
            MissingCells = settings.Gravity("missing_cells", source.Gravity("missing_cells", isKey ? Severity.Error : null)),
            Description = unit is null ? description : $"{description} ({unit})".TrimStart(),
        };
        return column with
        {
            Max = column.IsNumeric ? settings.Number("max", double.PositiveInfinity, min: column.Min) : column.Max,
            Missing = column.MissingSpellings(
                [.. source.Texts("missing"), .. settings.Texts("missing")],
                settings.Texts("not_missing")
            ),
        };
    }

    private HashSet<string> MissingSpellings(IEnumerable<string> added, IEnumerable<string> removed)
    {
        var spellings =
            Type == CellType.Text ? new HashSet<string>(MissingText) : new(MissingNumber, StringComparer.OrdinalIgnoreCase);
        spellings.ExceptWith(removed.Concat(AllowedTexts));
        spellings.UnionWith(added);
        return spellings;
    }
}
