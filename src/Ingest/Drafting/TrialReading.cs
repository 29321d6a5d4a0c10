using Quadrat.Core.Configuration;
using Quadrat.Core.Problems;
using Quadrat.Core.Stages;
using Quadrat.Core.Tables;
using Quadrat.Ingest.Cells;
using Quadrat.Ingest.Sources;

namespace Quadrat.Ingest.Drafting;

/// <summary>
/// Reads files by a draft with the stage's own reader, and eases the draft until the reader finds no error. Each fault then
/// remains as a warning, so that the user sees it without being stopped by it.
/// </summary>
internal sealed class TrialReading(IReadOnlyList<FoundTable> tables, IReadOnlyList<DraftColumn> columns, Work work)
{
    private const string RowRule = "misshapen row";

    private string? _decimal;
    private string? _dateOrder;
    private bool _warnsOfBadRows;
    private bool _warnsOfBadCells;

    public Table Table { get; private set; } = new();

    public List<Finding> Findings { get; private set; } = [];

    /// <summary>What had to be guessed about the files as a whole.</summary>
    public List<string> Doubts { get; } = [];

    public DraftSection ColumnSection(string heading)
    {
        var section = new DraftSection(heading);
        foreach (var column in columns)
        {
            column.AddTo(section);
        }

        return section;
    }

    public DraftSection AddSettingsTo(DraftSection stage)
    {
        var sheets = tables.Select(table => table.Sheet).OfType<string>().Distinct().ToList();
        return stage
            .Add("sheet", sheets.Count > 1 ? sheets : sheets.FirstOrDefault())
            .Add("header", tables[0].Header.IsAbsent ? false : null, "No row names the columns. Rename them below.")
            .Add("decimal", _decimal, "A guess: no cell shows whether its mark is a decimal or a thousands mark.")
            .Add("date_order", _dateOrder, "A guess: no date shows whether the day or the month comes first.")
            .Add("bad_rows", _warnsOfBadRows ? "warning" : null, "Some rows have too many or too few cells.")
            .Add("bad_cells", _warnsOfBadCells ? "warning" : null, "Some cells cannot be read, and count as missing.");
    }

    /// <exception cref="BadDataException">No setting lets the files be read.</exception>
    public void ReadUntilAccepted()
    {
        List<Finding> errors;
        do
        {
            Read();
            errors = Findings.FindAll(finding => finding.Severity == Severity.Error);
        } while (errors.Count > 0 && Ease(errors));

        BadDataException.ThrowIfAny(errors.Take(10));
    }

    private void Read()
    {
        var stage = AddSettingsTo(new DraftSection("")).Add("columns", ColumnSection("").ToSetting());
        var mistakes = new Mistakes("The draft");
        var source = Source.Read(new Settings(stage.ToSetting(), "", mistakes));
        mistakes.ThrowIfAny();
        var readings = tables
            .Select(table => table.File)
            .Distinct()
            .Select(file => FileReading.Of(file, source, null, work))
            .ToList();
        Table = Table.Stack(readings.ConvertAll(reading => reading.Table));
        Findings = [.. readings.SelectMany(reading => reading.Findings)];
    }

    /// <summary>Makes the mildest change that answers the errors; false if none is left.</summary>
    private bool Ease(List<Finding> errors)
    {
        if (_decimal is null && errors.Exists(error => error.Message.Contains("decimal = ")))
        {
            _decimal = tables[0].Separator is ',' or null ? "." : ",";
            Doubts.Add($"Numbers such as 1,234 could be read in two ways. The draft sets decimal = \"{_decimal}\"; check it.");
            return true;
        }

        if (_dateOrder is null && errors.Exists(error => error.Message.Contains("date_order")))
        {
            _dateOrder = Span(monthFirst: true) < Span(monthFirst: false) ? "mdy" : "dmy";
            Doubts.Add($"The dates could be read in several ways. The draft sets date_order = \"{_dateOrder}\"; check it.");
            return true;
        }

        if (!_warnsOfBadRows && errors.Exists(error => error.Rule == RowRule))
        {
            _warnsOfBadRows = true;
            return true;
        }

        var eased = columns.Where(column => !column.WarnsOfBadCells && errors.Exists(error => IsAbout(error, column))).ToList();
        eased.ForEach(column => Tolerate(column, errors.FindAll(error => IsAbout(error, column))));
        if (eased.Count > 0)
        {
            return true;
        }

        var wasStrict = !_warnsOfBadCells;
        _warnsOfBadCells = true;
        return wasStrict;
    }

    private static bool IsAbout(Finding finding, DraftColumn column) =>
        finding.Column is { } named && (column.Position is null ? named == column.Heading : named == column.Name);

    private static void Tolerate(DraftColumn column, List<Finding> errors)
    {
        column.WarnsOfBadCells = true;
        var count = errors.Count > FindingList.MostOfOneKind ? $"Over {FindingList.MostOfOneKind:N0}" : $"{errors.Count:N0}";
        var cells = errors.Count == 1 ? "One cell cannot be read and counts" : $"{count} cells cannot be read and count";
        column.Doubts.Add($"{cells} as missing, first on line {errors[0].Line}: {errors[0].Message}");
    }

    /// <summary>Field work comes in runs of days, so the order that keeps the dates closer together is the likelier.</summary>
    private double Span(bool monthFirst)
    {
        var cells = columns
            .Where(column => column.Type is CellType.Date or CellType.DateTime)
            .SelectMany(column => column.Cells.Keys);
        var days = cells.Select(cell => CellShapes.Date(cell, monthFirst)).OfType<DateTime>().Order().ToList();
        return days.Zip(days.Skip(1), (earlier, later) => Math.Log(1 + (later - earlier).TotalDays)).Sum();
    }
}
