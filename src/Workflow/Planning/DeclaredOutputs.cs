using Quadrat.Core.Problems;
using Quadrat.Core.Stages;

namespace Quadrat.Workflow.Planning;

/// <summary>The tables that a stage has said it gives, against which references to it are checked.</summary>
public sealed class DeclaredOutputs(string stage)
{
    private static readonly string[] GivenByEveryStage = [StageOutput.ResultsTable, StageOutput.FindingsTable];

    private readonly List<string> _tables = [];
    private bool _isDeclared;

    /// <summary>Whether the stage may give the table. A kind that declares nothing may give any.</summary>
    public bool Allows(string table) => !_isDeclared || _tables.Contains(table) || GivenByEveryStage.Contains(table);

    /// <summary>Says that the table does not exist, and offers the nearest one that does.</summary>
    public string DescribeUnknown(string table)
    {
        var known = _tables.Concat(GivenByEveryStage).ToList();
        var nearest = table == StageOutput.Main ? null : Spelling.Nearest(table, known);
        var advice = nearest is null
            ? $"That stage gives: {string.Join(", ", known.Select(ReferenceTo))}."
            : $"Did you mean \"{ReferenceTo(nearest)}\"?";
        return $"There is no table \"{ReferenceTo(table)}\". {advice}";
    }

    internal void Add(IEnumerable<string> tables)
    {
        _isDeclared = true;
        _tables.AddRange(tables.Except(_tables).ToList());
    }

    /// <summary>Stops checking references to a stage whose settings are wrong, since its list may be incomplete.</summary>
    internal void Withdraw() => _isDeclared = false;

    /// <summary>Passes the output on if it keeps to the declaration. One that does not is a fault in the kind.</summary>
    internal StageOutput Require(StageOutput output)
    {
        var undeclared = output.Tables.FirstOrDefault(table => !Allows(table.Name));
        if (undeclared is not null)
        {
            throw new InvalidOperationException(
                $"The stage gave the table \"{ReferenceTo(undeclared.Name)}\" without declaring it."
            );
        }

        return output;
    }

    private string ReferenceTo(string table) => table == StageOutput.Main ? stage : $"{stage}.{table}";
}
