using Quadrat.Core.Problems;
using Quadrat.Core.Tables;
using Quadrat.Ingest.Corrections;
using Quadrat.Ingest.Sheets;

namespace Quadrat.Ingest.DoubleEntry;

/// <summary>
/// Lists where two typings disagree. Only the field sheet can say which is right, so each disagreement is proposed as a
/// correction of either, and the user gives a reason to one of the two.
/// </summary>
internal sealed class DisagreementReport
{
    private const string WholeRow = "(whole row)";

    private readonly AlignedTypings _typings;
    private readonly Severity _severity;
    private readonly FindingList _findings = new();
    private readonly TableBuilder _proposals = ProposedCorrections.NewTable();
    private readonly TableBuilder _disagreements = new("row", "column", "first", "second", "first_line", "second_line");

    public DisagreementReport(AlignedTypings typings, Severity severity)
    {
        _typings = typings;
        _severity = severity;
        foreach (var pair in typings.Pairs)
        {
            foreach (var column in typings.Columns.Where(column => typings.Differ(pair, column)))
            {
                AddCell(pair.First, pair.Second, column);
            }
        }

        foreach (var row in typings.OnlyInFirst)
        {
            _disagreements.Add(KeyOf(typings.First, row), WholeRow, "present", "absent", typings.First.LineOf(row), null);
            AddLoneRow(typings.First, row, typings.Second);
        }

        foreach (var row in typings.OnlyInSecond)
        {
            _disagreements.Add(KeyOf(typings.Second, row), WholeRow, "absent", "present", null, typings.Second.LineOf(row));
            AddLoneRow(typings.Second, row, typings.First);
        }
    }

    public Table Disagreements => _disagreements.Build();

    public Table Proposals => _proposals.Build();

    public List<Finding> Findings => _findings.ToList();

    /// <summary>For each column, the pairs of cells that were compared and how many of them disagree.</summary>
    public Table Summary
    {
        get
        {
            var summary = new TableBuilder("column", "compared", "disagreements");
            foreach (var column in _typings.Columns)
            {
                summary.Add(column, _typings.Pairs.Count, _typings.Pairs.Count(pair => _typings.Differ(pair, column)));
            }

            return summary.Build();
        }
    }

    private static string Shown(string? cell) => cell is null ? "no value" : CellText.Quote(cell);

    private string KeyOf(SourceRows typing, int row) => new RowKey(typing.Table, _typings.Key).Describe(row);

    private void AddCell(int firstRow, int secondRow, string column)
    {
        var first = _typings.First;
        var second = _typings.Second;
        var firstCell = first.Table[column].Text(firstRow);
        var secondCell = second.Table[column].Text(secondRow);
        _disagreements.Add(
            KeyOf(first, firstRow),
            column,
            firstCell,
            secondCell,
            first.LineOf(firstRow),
            second.LineOf(secondRow)
        );
        var message =
            $"{KeyOf(first, firstRow)} has {Shown(firstCell)} here, but {Shown(secondCell)} "
            + $"on line {second.LineOf(secondRow)} of "
            + $"{RowNames.FileName(second.FileOf(secondRow)!)}. Look at the field sheet, and correct the typing that is wrong.";
        var finding = Finding.AtRow(_severity, "typings disagree", message, first.Table, firstRow, column);
        _findings.Add(finding);
        _proposals.Propose(first.Stage, first.NameOf(firstRow), column, firstCell, secondCell, finding);
        _proposals.Propose(second.Stage, second.NameOf(secondRow), column, secondCell, firstCell, finding);
    }

    private void AddLoneRow(SourceRows typing, int row, SourceRows other)
    {
        var message =
            $"{KeyOf(typing, row)} is not in {other.Stage}. Look at the field sheet, and add it there or remove it here.";
        var finding = Finding.AtRow(_severity, "row in one typing", message, typing.Table, row);
        _findings.Add(finding);

        // A semicolon would end the value, so a text that has one is left out. It then shows as a disagreement of its own.
        var cells =
            from column in _typings.Columns.Except(_typings.Key)
            let text = typing.Table[column].Text(row)
            where text is not null && !text.Contains(';')
            select $"{column}={text}";
        _proposals.Propose(other.Stage, KeyOf(typing, row), "+", null, string.Join("; ", cells), finding);
        _proposals.Propose(typing.Stage, typing.NameOf(row), "*", null, null, finding);
    }
}
