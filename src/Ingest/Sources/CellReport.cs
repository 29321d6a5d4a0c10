using Quadrat.Core.Problems;
using Quadrat.Core.Tables;
using Quadrat.Ingest.Cells;
using Quadrat.Ingest.Corrections;
using Quadrat.Ingest.Rows;
using Quadrat.Ingest.Sheets;

namespace Quadrat.Ingest.Sources;

/// <summary>Words the findings about one file's cells.</summary>
internal sealed class CellReport(string file, Source source, FindingList findings, Corrector? corrector)
{
    private readonly OrderedDictionary<(string Heading, string Text), (int FirstLine, int Count)> _spellingsOfMissing = [];
    private readonly bool[] _hasEmptyCell = new bool[source.Columns.Count];
    private readonly (int Line, string Heading)?[] _firstNa = new (int, string)?[source.Columns.Count];

    /// <summary>Whether a bad cell holds a word such as Total, and so may be no cell of data.</summary>
    public bool MetSummaryLabel { get; private set; }

    public void Add(RawRow row, int index, CellFault fault)
    {
        var column = source.Columns[index];
        var isMissing = ReferenceEquals(fault, CellFault.Missing);
        if (isMissing && row[index] is "" or "NA" && column.MissingCells is null)
        {
            _hasEmptyCell[index] |= row[index].IsEmpty;
            _firstNa[index] ??= row[index].IsEmpty ? null : (row.Line, row.Layout.Headings[index]);
            return;
        }

        var text = row.Text(index);
        var isInFile = row.Layout.Positions[index] != Header.Absent || column.From is not null;
        if (!isMissing)
        {
            MetSummaryLabel = MetSummaryLabel || SummaryLabel.SuggestsSummaries(text);
            AddBadCell(row, index, text, fault);
        }
        else if (column.MissingCells is { } severity && isInFile)
        {
            var state = text.Length == 0 ? "is empty" : $"is missing ({CellText.Quote(text)})";
            AddAt(row, index, severity, fault.Rule, $"The cell {state}, but needs a value.");
        }
        else if (text.Length > 0)
        {
            var spelling = (row.Layout.Headings[index], text);
            var (firstLine, count) = _spellingsOfMissing.GetValueOrDefault(spelling, (row.Line, 0));
            _spellingsOfMissing[spelling] = (firstLine, count + 1);
        }
    }

    public void Add(ColumnDoubt doubt, int line, string heading) =>
        findings.Add(new Finding(doubt.Severity, doubt.Rule, doubt.Message, file, line, heading));

    /// <summary>Adds what is said once for the file.</summary>
    public void Finish(Table table, bool metSerialNumber)
    {
        foreach (var ((heading, text), (line, count)) in _spellingsOfMissing)
        {
            var message =
                $"{CellText.Quote(text)} was read as missing{(count > 1 ? $", here and in {count - 1:N0} more cells" : "")}.";
            findings.Add(new Finding(Severity.Note, "spelling of missing", message, file, line, heading));
        }

        if (metSerialNumber)
        {
            const string Message =
                "Dates are a spreadsheet's serial numbers, and were counted from 1900. "
                + "Old Mac files count from 1904: check one date.";
            findings.Add(new Finding(Severity.Warning, "serial date", Message, file));
        }

        foreach (var (index, column) in source.Columns.Index())
        {
            var hasBothSpellings =
                _hasEmptyCell[index] && column is { Type: CellType.Text, DeclaresNaMissing: false, AllowedTexts: [] };
            if (hasBothSpellings && _firstNa[index] is var (line, heading) && HoldsCodesLikeNa((TextColumn)table[column.Name]))
            {
                const string Message =
                    "\"NA\" was read as missing, but this column of codes also has empty cells. If NA is a code, give the column "
                    + "not_missing = [\"NA\"]; if it is not, missing = [\"NA\"].";
                findings.Add(new Finding(Severity.Warning, "code NA", Message, file, line, heading));
            }
        }
    }

    /// <summary>Whether most values are a few capital letters, and some are just two.</summary>
    private static bool HoldsCodesLikeNa(TextColumn column)
    {
        var codes = column.Levels.Where(level => level.Length <= 4 && level.All(char.IsAsciiLetterUpper)).ToList();
        return 2 * codes.Count > column.Levels.Count && codes.Exists(code => code.Length == 2);
    }

    private void AddBadCell(RawRow row, int index, string text, CellFault fault)
    {
        if (text == StoredValues.UnsavedFormula)
        {
            const string Complaint =
                "The cell holds a formula whose value was never saved, and was read as missing. "
                + "Open the workbook in a spreadsheet program and save it.";
            findings.Add(new Finding(Severity.Warning, "unsaved formula", Complaint, file, row.Line, row.Layout.Headings[index]));
            return;
        }

        var severity = ReferenceEquals(fault, CellFault.SpreadsheetError) ? Severity.Warning : source.Columns[index].BadCells;
        var readAsMissing = fault.Complaint.Contains(". ") ? ". The cell was read as missing" : ", and was read as missing";
        var treatment = severity == Severity.Error ? "" : readAsMissing;
        AddAt(row, index, severity, fault.Rule, $"{CellText.Quote(text)} {fault.Complaint}{treatment}.");
    }

    private void AddAt(RawRow row, int index, Severity severity, string rule, string complaint) =>
        findings.Add(severity, rule, file, row.Line, row.Layout.Headings[index], () =>
            $"{complaint} {corrector?.Propose(row, index, complaint, severity)}".TrimEnd()
        );
}
