using Quadrat.Core.Problems;
using Quadrat.Core.Tables;
using Quadrat.Ingest.Cells;
using Quadrat.Ingest.Corrections;
using Quadrat.Ingest.Sheets;

namespace Quadrat.Ingest.Sources;

/// <summary>Words the findings about one file's cells.</summary>
internal sealed class CellReport(string file, Header header, Source source, CorrectionList? corrections, FindingList findings)
{
    private readonly OrderedDictionary<(int Column, string Text), (int FirstLine, int Count)> _spellingsOfMissing = [];

    public void Add(RawRow row, int index, CellFault fault)
    {
        var column = source.Columns[index];
        if (row[index] is "" or "NA" && ReferenceEquals(fault, CellFault.Missing) && column.MissingCells is null)
        {
            return;
        }

        var text = row.Text(index);
        if (!ReferenceEquals(fault, CellFault.Missing))
        {
            var treatment = column.BadCells == Severity.Error ? "" : ", and was read as missing";
            AddAt(row, index, column.BadCells, fault.Rule, $"{CellText.Quote(text)} {fault.Complaint}{treatment}.");
        }
        else if (column.MissingCells is { } severity && header.Positions[index] != Header.Absent)
        {
            var state = text.Length == 0 ? "is empty" : $"is missing ({CellText.Quote(text)})";
            AddAt(row, index, severity, fault.Rule, $"The cell {state}, but needs a value.");
        }
        else if (text.Length > 0)
        {
            var (firstLine, count) = _spellingsOfMissing.GetValueOrDefault((index, text), (row.Line, 0));
            _spellingsOfMissing[(index, text)] = (firstLine, count + 1);
        }
    }

    /// <summary>Adds what can be judged only from whole columns.</summary>
    public void Finish(Table table, bool metSerialNumber)
    {
        foreach (var ((index, text), (line, count)) in _spellingsOfMissing)
        {
            var message =
                $"{CellText.Quote(text)} was read as missing{(count > 1 ? $", here and in {count - 1:N0} more cells" : "")}.";
            findings.Add(new Finding(Severity.Note, "spelling of missing", message, file, line, header.HeadingOf(index)));
        }

        if (metSerialNumber)
        {
            const string Message =
                "Dates are a spreadsheet's serial numbers, and were counted from 1900. "
                + "Old Mac files count from 1904: check one date.";
            findings.Add(new Finding(Severity.Warning, "serial date", Message, file));
        }

        foreach (var (index, column) in source.Columns.Index().Where(column => column.Item.Type == CellType.Text))
        {
            FlagDates((TextColumn)table[column.Name], header.HeadingOf(index), table[Table.LineColumn]);
            if (column.IsKey)
            {
                FlagLetterCase((TextColumn)table[column.Name], header.HeadingOf(index), table);
            }
        }
    }

    /// <summary>Identifiers that differ only in letter case count as two, which is seldom meant.</summary>
    private void FlagLetterCase(TextColumn column, string heading, Table table)
    {
        var spellings = new HashSet<string>(StringComparer.OrdinalIgnoreCase);

        // Levels are in order of first appearance, so each search goes on from the last.
        for (var (code, row) = (0, 0); code < column.Levels.Count; code++)
        {
            if (!spellings.Add(column.Levels[code]) && spellings.TryGetValue(column.Levels[code], out var first))
            {
                row += column.Codes[row..].IndexOf(code);
                var message =
                    $"{CellText.Quote(column.Levels[code])} differs from {CellText.Quote(first)} only in letter case, "
                    + "but counts as another. If they are one, correct it.";
                findings.Add(Finding.AtRow(Severity.Warning, "letter case", message, table, row, heading));
            }
        }
    }

    private void AddAt(RawRow row, int index, Severity severity, string rule, string complaint) =>
        findings.Add(severity, rule, file, row.Line, header.HeadingOf(index), () =>
            $"{complaint} {corrections?.Advice(row)}".TrimEnd()
        );

    /// <summary>
    /// A few dates among other texts were identifiers once. A column of nothing but dates is meant to hold them.
    /// </summary>
    private void FlagDates(TextColumn column, string heading, Column lines)
    {
        bool[] isDate = [.. column.Levels.Select(level => level.Length <= 11 && DateReader.LikeADate.IsMatch(level))];
        if (!isDate.Contains(true) || !isDate.Contains(false))
        {
            return;
        }

        for (var row = 0; row < column.Length; row++)
        {
            if (!column.IsMissing(row) && isDate[column.Codes[row]])
            {
                findings.Add(Severity.Warning, "date-like text", file, (int)(long)lines[row]!, heading, () =>
                    $"{CellText.Quote(column.Text(row)!)} looks like an identifier that a spreadsheet turned into a date. "
                    + (corrections is null ? "" : $"If so, restore it in {corrections.Path}.")
                );
            }
        }
    }
}
