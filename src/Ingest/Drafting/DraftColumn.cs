using Quadrat.Core.Problems;
using Quadrat.Ingest.Cells;

namespace Quadrat.Ingest.Drafting;

/// <summary>A column's declaration while it is being guessed.</summary>
internal sealed class DraftColumn(string name, string heading)
{
    public string Name { get; } = name;

    /// <summary>As the file has it; empty if it has none.</summary>
    public string Heading { get; } = heading;

    /// <summary>Whether the reader would not find the heading from the name alone.</summary>
    public bool NeedsHeader { get; init; }

    /// <summary>Counted from 1, for a column that no heading singles out.</summary>
    public int? Position { get; init; }

    /// <summary>"file", "sheet" or "heading", for a column whose values are parts of names.</summary>
    public string? From { get; init; }

    /// <summary>How often each text stands in the column, in the rows that were looked at.</summary>
    public Dictionary<string, int> Cells { get; init; } = [];

    public CellType Type { get; set; }

    public string? Unit { get; set; }

    public int? Min { get; set; }

    public IReadOnlyList<object>? Values { get; set; }

    public IReadOnlyList<string>? Missing { get; set; }

    public bool IsOptional { get; set; }

    public bool WarnsOfBadCells { get; set; }

    public bool WarnsOfMissingCells { get; set; }

    /// <summary>The reason for the guess, which becomes its comment.</summary>
    public string? Reason { get; set; }

    /// <summary>What the user should look at, which is also printed.</summary>
    public List<string> Doubts { get; } = [];

    public bool IsCalled(string given) =>
        given == Heading || (Names.Simplify(given) is [_, ..] plain && (plain == Name || plain == Names.Simplify(Heading)));

    public void AddTo(DraftSection columns)
    {
        var declaration = DraftSection.Inline(
            ("type", Type.Word()),
            ("header", NeedsHeader && Position is null ? Heading : null),
            ("position", Position),
            ("from", From),
            ("optional", IsOptional ? true : null),
            ("unit", Type is CellType.Integer or CellType.Real ? Unit : null),
            ("min", Min),
            ("values", Values),
            ("missing", Missing),
            ("bad_cells", WarnsOfBadCells ? "warning" : null),
            ("missing_cells", WarnsOfMissingCells ? "warning" : null)
        );
        var comment = string.Join(' ', Doubts.Prepend(Reason).OfType<string>());
        columns.Add(Name, declaration.Entries!.Count == 1 ? Type.Word() : declaration, comment.Length == 0 ? null : comment);
    }
}
