using Quadrat.Core.Problems;
using Quadrat.Core.Tables;

namespace Quadrat.Analyses.Invasion;

/// <summary>A table with a row for each scenario. Its columns of numbers are the parameters of the model's expressions.</summary>
internal sealed class InvasionScenarios
{
    private readonly Table _source;

    public InvasionScenarios(Table source, GridDesign design)
    {
        _source = source;
        Table = source.WithoutPlaces();
        if (source.RowCount == 0)
        {
            throw new BadDataException("No scenarios", "The table of scenarios has no rows. Add one.");
        }

        design.Model.CheckNames([.. Parameters(0).Keys], design.Grid.Names);
        var rows = Enumerable.Range(0, source.RowCount);
        BadDataException.ThrowIfAny(rows.SelectMany(row => design.Model.Fluctuations.SelectMany(group => Faults(group, row))));
    }

    public Table Table { get; }

    public Dictionary<string, double> Parameters(int row) =>
        Table.Columns.OfType<NumberColumn>().ToDictionary(column => column.Name, column => column.Values[row]);

    /// <summary>Two scenarios with one name would share a result key.</summary>
    /// <param name="column">Null where the scenarios give no results.</param>
    public void RequireOwnNames(string? column)
    {
        if (column is null)
        {
            return;
        }

        var seen = new HashSet<string>();
        var faults = new List<Finding>();
        foreach (var (row, name) in Table.Texts(column).Index())
        {
            if (name is null || !seen.Add(name))
            {
                var message = "Give each scenario a name of its own, since its result is known by that.";
                faults.Add(Finding.AtRow(Severity.Error, "Repeated or missing name", message, _source, row, column));
            }
        }

        BadDataException.ThrowIfAny(faults);
    }

    private IEnumerable<Finding> Faults(Fluctuation group, int row)
    {
        var parameters = Parameters(row);
        var sd = group.Sd.Evaluate(name => parameters[name]);
        var correlation = group.Correlation.Evaluate(name => parameters[name]);
        var least = CorrelatedNoise.LeastCorrelation(group.Variables.Count);
        if (!(sd >= 0 && double.IsFinite(sd)))
        {
            yield return Fault($"The standard deviation {sd} must be 0 or more.", $"{group.Sd}");
        }

        if (!(correlation >= least && correlation <= 1))
        {
            yield return Fault($"The correlation {correlation} must lie between {least:0.###} and 1.", $"{group.Correlation}");
        }

        Finding Fault(string message, string column) =>
            Finding.AtRow(Severity.Error, "Impossible fluctuation", message, _source, row, column);
    }
}
