using Quadrat.Core.Problems;
using Quadrat.Core.Tables;

namespace Quadrat.Core.Stages;

/// <summary>The tables, headline results and findings of one stage. Nothing in it may vary between runs.</summary>
public sealed class StageOutput
{
    /// <summary>The name of the table that the stage's bare name refers to.</summary>
    public const string Main = "";

    /// <summary>The table (key, value, sd) that goes into <c>results.json</c>.</summary>
    public const string ResultsTable = "results";

    public const string FindingsTable = "findings";

    private readonly OrderedDictionary<string, OutputTable> _tables = [];
    private readonly OrderedDictionary<string, (double Value, double Sd)> _results = [];
    private readonly List<Finding> _findings = [];

    public IReadOnlyList<Finding> Findings => _findings;

    /// <summary>Every table, with the results and findings last where there are any.</summary>
    public IEnumerable<OutputTable> Tables
    {
        get
        {
            var results = NewResults();
            foreach (var (key, (value, sd)) in _results)
            {
                results.Add(key, value, sd);
            }

            OutputTable[] gathered =
            [
                new(ResultsTable, results.Build(), InDatabase: false),
                new(FindingsTable, Finding.ToTable(_findings), InDatabase: false),
            ];
            return _tables.Values.Concat(gathered.Where(output => output.Table.RowCount > 0));
        }
    }

    /// <summary>The results or findings of a stage that had none; null for any other name.</summary>
    public static Table? Empty(string name) =>
        name switch
        {
            ResultsTable => NewResults().Build(),
            FindingsTable => Finding.ToTable([]),
            _ => null,
        };

    /// <summary>Adds a table. Bulk that only other stages read, such as draws, stays out of the database.</summary>
    public StageOutput Add(string name, Table table, bool inDatabase = true)
    {
        _tables.Add(name, new OutputTable(name, table, inDatabase));
        return this;
    }

    /// <summary>Adds a number to <c>results.json</c>; NaN becomes null. <c>diff</c> measures a change against the sd.</summary>
    public StageOutput Result(string key, double value, double sd = double.NaN)
    {
        _results[key] = (value, sd);
        return this;
    }

    public StageOutput Report(params IEnumerable<Finding> findings)
    {
        _findings.AddRange(findings);
        return this;
    }

    private static TableBuilder NewResults() => new("key", "value", "sd");
}

/// <summary>A table under the name that its stage gives it.</summary>
public sealed record OutputTable(string Name, Table Table, bool InDatabase);
