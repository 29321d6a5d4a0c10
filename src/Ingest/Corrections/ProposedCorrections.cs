using Quadrat.Core.Problems;
using Quadrat.Core.Tables;
using Quadrat.Ingest.Sources;

namespace Quadrat.Ingest.Corrections;

/// <summary>Lines for the table of corrections with everything filled in but the new value and the reason.</summary>
public static class ProposedCorrections
{
    /// <summary>The table in which a stage gives its own proposals.</summary>
    public const string TableName = "proposals";

    internal const string ProblemColumn = "problem";

    /// <summary>Findings that stand at a cell, but that a setting mends.</summary>
    private static readonly string[] MendedBySettings = ["century", "date order", "percentage", "long number"];

    /// <summary>
    /// The proposals that the stages made themselves, then one for each other warning or error that points at a cell of a source.
    /// </summary>
    /// <param name="stages">For each stage, a function that reads its tables by name, or gives null.</param>
    public static Table Gather(IReadOnlyDictionary<string, Func<string, Table?>> stages, IReadOnlyList<Finding> findings)
    {
        var own = stages.Values.Select(read => read(TableName)).OfType<Table>();
        var placed = findings
            .Where(finding => finding is { Severity: not Severity.Note, File: not null, Line: not null })
            .ToList();
        var more = NewTable();
        foreach (var (stage, read) in stages.Where(_ => placed.Count > 0))
        {
            if (SourceRows.Of(stage, read) is { } rows)
            {
                ProposeFor(rows, placed, more);
            }
        }

        var all = Table.Stack([.. own, more.Build()]);
        return all.Take(Enumerable.Range(0, all.RowCount).Distinct(new RowKey(all, ["table", "row", "column"])));
    }

    internal static TableBuilder NewTable() => new("table", "row", "column", "old", "new", "reason", ProblemColumn);

    /// <summary>The problem is written as a comment, so that the line can be pasted into a table that lacks its column.</summary>
    internal static void Propose(
        this TableBuilder proposals,
        string stage,
        string row,
        string column,
        string? old,
        string? suggested,
        Finding problem
    )
    {
        var placed = problem with { File = problem.File is null ? null : RowNames.FileName(problem.File), Column = null };
        proposals.Add(stage, row, column, old, suggested, null, $"# {placed}");
    }

    private static void ProposeFor(SourceRows rows, List<Finding> findings, TableBuilder proposals)
    {
        var rowsAt = rows.At(findings.Select(finding => (finding.File!, finding.Line!.Value)));
        foreach (var finding in findings)
        {
            // In a file with a column for each year, a line is several rows.
            if (rowsAt[(finding.File!, finding.Line!.Value)].ToList() is not [var row])
            {
                continue;
            }

            if (finding.Rule == KeyCheck.Rule)
            {
                proposals.Propose(rows.Stage, rows.NameOf(row), "*", null, null, finding);
            }
            else if (
                rows.ColumnNamed(finding.Column) is { } column
                && !MendedBySettings.Contains(finding.Rule)
                && !column.IsMissing(row)
            )
            {
                proposals.Propose(rows.Stage, rows.NameOf(row), column.Name, column.Text(row), null, finding);
            }
        }
    }
}
