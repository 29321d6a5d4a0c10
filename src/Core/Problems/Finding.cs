using Quadrat.Core.Tables;

namespace Quadrat.Core.Problems;

/// <summary>How much a finding matters, from least to most.</summary>
public enum Severity
{
    /// <summary>A record of what a rule did.</summary>
    Note,

    /// <summary>Worth a person's look; the run goes on.</summary>
    Warning,

    /// <summary>The stage's numbers cannot be trusted; the report marks them and all that rest on them.</summary>
    Unreliable,

    /// <summary>The data failed a check; nothing is fitted until it is mended.</summary>
    Error,
}

/// <summary>Something that a stage noticed. <paramref name="Rule"/> is a short name that groups like findings.</summary>
public sealed record Finding(
    Severity Severity,
    string Rule,
    string Message,
    string? File = null,
    int? Line = null,
    string? Column = null
)
{
    /// <summary>A finding placed at a row's raw file and line, where the table has kept them.</summary>
    public static Finding AtRow(Severity severity, string rule, string message, Table table, int row, string? column = null) =>
        new(
            severity,
            rule,
            message,
            table.Has(Table.FileColumn) ? table[Table.FileColumn].Text(row) : null,
            table.Has(Table.LineColumn) && table[Table.LineColumn][row] is long line ? (int)line : null,
            column
        );

    public static Table ToTable(IEnumerable<Finding> findings)
    {
        var table = new TableBuilder("severity", "rule", "file", "line", "column", "message");
        foreach (var finding in findings)
        {
            var severity = finding.Severity.Word();
            table.Add(severity, finding.Rule, finding.File, finding.Line, finding.Column, finding.Message);
        }

        return table.Build();
    }

    public static IReadOnlyList<Finding> FromTable(Table table)
    {
        var findings = new List<Finding>();
        for (var row = 0; row < table.RowCount; row++)
        {
            var severity = Enum.Parse<Severity>(table["severity"].Text(row)!, ignoreCase: true);
            var rule = table["rule"].Text(row)!;
            var message = table["message"].Text(row)!;
            int? line = table["line"][row] is long number ? (int)number : null;
            findings.Add(new Finding(severity, rule, message, table["file"].Text(row), line, table["column"].Text(row)));
        }

        return findings;
    }

    public override string ToString()
    {
        var place = string.Join(", ", new[] { Line is null ? File : $"{File} line {Line}", Column }.OfType<string>());
        return place.Length == 0 ? Message : $"{place}: {Message}";
    }
}
