using Quadrat.Core.Problems;
using Quadrat.Core.Stages;
using Quadrat.Core.Tables;
using Quadrat.Ingest.Cells;
using Quadrat.Ingest.Sources;

namespace Quadrat.Ingest.Drafting;

/// <summary>A drafted <c>ingest</c> stage, with the table that it reads.</summary>
public sealed class SourceDraft
{
    private readonly IReadOnlyList<FoundTable> _tables;
    private readonly List<DraftColumn> _columns;
    private readonly TrialReading _reading;
    private readonly KeyGuess _key;
    private readonly bool _isLeftWide;

    internal SourceDraft(string name, IReadOnlyList<FoundTable> tables, DraftHints hints, Work work)
    {
        Name = name;
        _tables = tables;
        _columns = DraftColumns.Of(tables, longTime: null);
        _isLeftWide = HeadingSeries.OfYears(tables[0].Header.Headings).Exist;
        var lacksAMeasure = hints.Numbers.Concat(hints.Labels).Any(given => Find(given) is null);
        var mayBeWide = _isLeftWide || (lacksAMeasure && HeadingSeries.OfShortNumbers(tables[0].Header.Headings).Exist);
        if (mayBeWide && hints.Time is { } time && Find(time) is null)
        {
            _columns = DraftColumns.Of(tables, time);
            _isLeftWide = false;
        }

        _columns.FindAll(column => column.From is null).ForEach(column => TypeGuess.FromCells(column, hints));
        _reading = new TrialReading(tables, _columns, work);
        _reading.ReadUntilAccepted();
        _columns.ForEach(column => TypeGuess.FromValues(column, Table[column.Name], hints));
        _reading.ReadUntilAccepted();
        if (Table.RowCount == 0)
        {
            throw SourceDrafts.NoTable(tables[0].File);
        }

        _key = KeyGuess.Of(Table, _columns, hints);
        foreach (var column in _key.Key.Where(column => Table.Texts(column.Name).Contains(null)))
        {
            column.WarnsOfMissingCells = true;
            column.Doubts.Add("Some rows lack this part of the key.");
        }
    }

    /// <summary>The stage's name.</summary>
    public string Name { get; }

    public Table Table => _reading.Table;

    public IReadOnlyList<string> Files => [.. _tables.Select(table => table.File.Name).Distinct()];

    public IReadOnlyList<string> Columns => _columns.ConvertAll(column => column.Name);

    public IReadOnlyList<string> Key => [.. _key.Key.Select(column => column.Name)];

    public string? Period => _key.Period?.Name;

    /// <summary>What the user should look at, a sentence or two each.</summary>
    public IEnumerable<string> Doubts =>
        [
            .. _reading.Doubts,
            .. _columns.SelectMany(column => column.Doubts.Select(doubt => $"{column.Name}: {doubt}")),
            .. OtherDoubts(),
        ];

    /// <summary>The name of the column that a user means by a heading or a name; null if there is none.</summary>
    public string? Find(string given) =>
        (_columns.Find(column => column.Heading == given) ?? _columns.Find(column => column.IsCalled(given)))?.Name;

    public string? UnitOf(string name) => Column(name).Unit;

    public bool IsDate(string name) => Column(name).Type is CellType.Date or CellType.DateTime;

    public string ToToml()
    {
        var keyComment = _key.Repeats == 0 ? "No two rows share these." : "Nearly every row has its own.";
        var stage = DraftSection
            .Stage(Name, IngestKind.KindName, $"{Table.RowCount:N0} rows when this was drafted.")
            .Add("files", Files.Count == 1 ? Files[0] : Files)
            .Add("take", Files.Count > 1 ? "all" : null, "The files have the same columns, and are joined.")
            .Add("key", Key.Count > 0 ? Key : null, $"A guess at what identifies a row. {keyComment}")
            .Add("repeated_key", _key.Repeats > 0 ? "warning" : null, "Remove this once the repeats are corrected.")
            .Add("period", Period, "\"quadrat diff\" counts changed rows by this.");
        return $"{_reading.AddSettingsTo(stage)}\n{_reading.ColumnSection($"[stage.{DraftSection.Key(Name)}.columns]")}";
    }

    private DraftColumn Column(string name) => _columns.Find(column => column.Name == name)!;

    private IEnumerable<string> OtherDoubts()
    {
        if (_key.Repeats > 0)
        {
            var rows = _key.Repeats == 1 ? "One row repeats" : $"{_key.Repeats:N0} rows repeat";
            yield return $"{rows} the key ({string.Join(", ", Key)}).";
        }

        if (_tables[0].Header.IsAbsent)
        {
            yield return "No row names the columns, so they are numbered. Give them names in the draft.";
        }

        if (_isLeftWide)
        {
            yield return "There is a column for each year. With --time year, they are read as a row for each year.";
        }

        var told = _columns.Where(column => column.WarnsOfBadCells).Select(column => column.Heading).ToList();
        var warnings = _reading.Findings.Where(finding =>
            finding.Severity == Severity.Warning && !told.Contains(finding.Column!)
        );
        foreach (var alike in warnings.GroupBy(warning => warning.Rule))
        {
            var first = alike.First() with { File = Path.GetFileName(alike.First().File) };
            yield return alike.Count() == 1 ? $"{first}" : $"{first} There are {alike.Count() - 1:N0} more like it.";
        }
    }
}
