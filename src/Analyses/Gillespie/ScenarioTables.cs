using Quadrat.Core.Stages;
using Quadrat.Core.Tables;

namespace Quadrat.Analyses.Gillespie;

/// <summary>Output tables whose rows each start with a scenario and its levels.</summary>
internal sealed class ScenarioTables
{
    private readonly OrderedDictionary<string, TableBuilder> _tables = [];

    /// <summary>Opens a table, even if it gets no rows, and gives the function that adds a scenario's rows to it.</summary>
    public AddRow Open(string table, SimulationScenario scenario, params IReadOnlyList<string> columns)
    {
        _tables.TryAdd(table, new TableBuilder([.. scenario.ColumnNames, .. columns]));
        var rows = _tables[table];
        var leading = scenario.Cells;
        return cells => rows.Add([.. leading, .. cells]);
    }

    public StageOutput AddTo(StageOutput output)
    {
        foreach (var (name, rows) in _tables)
        {
            output.Add(name, rows.Build());
        }

        return output;
    }

    /// <summary>Takes the cells that follow the scenario's own.</summary>
    public delegate void AddRow(params object?[] cells);
}
