using Quadrat.Core.Problems;
using Quadrat.Core.Stages;
using Quadrat.Core.Tables;

namespace Quadrat.Analyses.Summaries;

/// <summary>The mean of a column in each group, with its interval.</summary>
public sealed class MeansKind : IStageKind
{
    public string Name => "means";

    public StageAction Plan(IStagePlanner stage)
    {
        var (value, by, key) = (stage.Settings.Text("value"), stage.Settings.Texts("by"), stage.Settings.OptionalText("key"));
        var data = stage.TableAt("data", TableViews.Canonical([.. by, value]));
        return run =>
        {
            var output = new StageOutput().Report(LeftOut(run.Read(data), value));
            return output.Add(StageOutput.Main, Summarise(run.Read(data), by, value, output, key));
        };
    }

    /// <summary>The table of means; with a key, each is a result too.</summary>
    public static Table Summarise(Table data, IReadOnlyList<string> by, string value, StageOutput output, string? key = null)
    {
        var means = new TableBuilder([.. by, .. MeanEstimate.ColumnNames]);
        foreach (var group in Group.Split(data, by))
        {
            var mean = MeanEstimate.Of(group.Rows.Numbers(value));
            means.Add([.. group.Values, .. mean.Cells]);
            if (key is not null)
            {
                output.Result(group.Key(key), mean.Mean, mean.StandardError);
            }
        }

        return means.Build();
    }

    /// <summary>The rows that have a number in every one of the columns.</summary>
    internal static Table Complete(Table data, params IReadOnlyList<string> columns)
    {
        var values = columns.Select(data.Numbers).ToArray();
        return data.Where(row => values.All(column => double.IsFinite(column[row])));
    }

    internal static IEnumerable<Finding> LeftOut(Table data, params IReadOnlyList<string> columns) =>
        data.RowCount - Complete(data, columns).RowCount is > 0 and var count
            ? [new(Severity.Note, "rows left out", $"{count} of {data.RowCount} rows lack {string.Join(" or ", columns)}.")]
            : [];
}
