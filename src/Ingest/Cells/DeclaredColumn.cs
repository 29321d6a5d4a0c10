using Quadrat.Core.Configuration;
using Quadrat.Core.Problems;
using Quadrat.Ingest.Sheets;

namespace Quadrat.Ingest.Cells;

/// <summary>The types that a column may be declared to have.</summary>
internal enum CellType
{
    Text,
    Integer,
    Real,
    Date,
    DateTime,
    Time,
    Boolean,
}

/// <summary>A column as the pipeline file declares it.</summary>
internal sealed record DeclaredColumn(string Name, CellType Type)
{
    private static readonly string[] TypeNames = ["text", "integer", "real", "boolean", "date", "datetime", "time"];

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

    /// <summary>The heading of the column that holds the time of day, if the date's own column does not.</summary>
    public string? TimeHeader { get; init; }

    /// <summary>The column's place in a row, counted from 1, if it is not to be found by its heading.</summary>
    public int? Position { get; init; }

    /// <summary>The name that gives the column its value, if the file has no cells for it.</summary>
    public NamePart? From { get; init; }

    /// <summary>Whether text is taken as it is stored: with no number format, and even if it is a spreadsheet's error.</summary>
    public bool IsVerbatim { get; init; }

    public bool IsOptional { get; init; }

    public bool IsKey { get; init; }

    public double Min { get; init; } = double.NegativeInfinity;

    public double Max { get; init; } = double.PositiveInfinity;

    public DateTime Earliest { get; init; } = DateTime.MinValue;

    public DateTime Latest { get; init; } = DateTime.MaxValue;

    public MeasurementRules Measurements { get; init; } = MeasurementRules.None;

    public IReadOnlyList<string> AllowedTexts { get; init; } = [];

    public double[] AllowedNumbers { get; init; } = [];

    public Severity BadCells { get; init; } = Severity.Error;

    public Severity? MissingCells { get; init; }

    /// <summary>The spellings of "missing" besides an empty cell.</summary>
    public HashSet<string> Missing { get; init; } = [];

    /// <summary>Whether the pipeline file itself says that NA means missing.</summary>
    public bool DeclaresNaMissing { get; init; }

    public string Description { get; init; } = "";

    public bool IsNumeric => Type is CellType.Integer or CellType.Real or CellType.Boolean;

    public bool IsDate => Type is CellType.Date or CellType.DateTime;

    public bool IsZeroOrOne => AllowedNumbers is [0, 1] or [1, 0] || (Type == CellType.Integer && Min == 0 && Max == 1);

    public bool MeansMissing(ReadOnlySpan<char> text) =>
        text.IsEmpty || Missing.GetAlternateLookup<ReadOnlySpan<char>>().Contains(text);

    /// <param name="source">The stage, whose settings are the columns' defaults.</param>
    public static DeclaredColumn Read(string name, Settings columns, Settings source, bool isKey)
    {
        var isSection = columns.IsSection(name);
        var settings = isSection ? columns.Section(name) : new Settings(Setting.EmptySection(0), name, new Mistakes(""));
        var typeName = isSection ? settings.Choice("type", TypeNames) : columns.Choice(name, TypeNames);
        var type = Enum.Parse<CellType>(typeName, ignoreCase: true);
        var description = settings.Text("description", "");
        var unit = settings.OptionalText("unit");
        string[] missing = [.. source.Texts("missing"), .. settings.Texts("missing")];
        var column = new DeclaredColumn(name, type)
        {
            Header = settings.Text("header", name),
            Aliases = settings.Texts("aliases"),
            TimeHeader = type == CellType.DateTime ? settings.OptionalText("time_header") : null,
            Position = settings.Has("position") ? settings.Integer("position", min: 1, max: Limits.Columns) : null,
            From = NamePart.Read(settings, type),
            IsOptional = settings.Flag("optional"),
            IsKey = isKey,
            AllowedTexts = type == CellType.Text ? [.. settings.Texts("values").Select(CellText.Normalise)] : [],
            BadCells = settings.ErrorOrWarning("bad_cells", source.ErrorOrWarning("bad_cells")),
            MissingCells = settings.Gravity("missing_cells", source.Gravity("missing_cells", isKey ? Severity.Error : null)),
            DeclaresNaMissing = missing.Contains("NA"),
            Description = unit is null ? description : $"{description} ({unit})".TrimStart(),
        };
        column = column with { Missing = column.MissingSpellings(missing, settings.Texts("not_missing")) };
        return type switch
        {
            CellType.Integer or CellType.Real => column.WithNumberRules(settings, unit),
            CellType.Date or CellType.DateTime => DateBounds.AddTo(column, settings),
            _ => column,
        };
    }

    private DeclaredColumn WithNumberRules(Settings settings, string? unit)
    {
        var min = settings.Number("min", double.NegativeInfinity);
        return this with
        {
            Min = min,
            Max = settings.Number("max", double.PositiveInfinity, min: min),
            AllowedNumbers = [.. settings.Numbers("values")],
            Measurements = MeasurementRules.Read(settings, unit),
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
