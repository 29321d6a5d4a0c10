using Quadrat.Core.Stages;
using Quadrat.Core.Tables;
using Quadrat.Statistics.Likelihood;

namespace Quadrat.Analyses.Summaries;

/// <summary>The mean of a column in each group of rows, for every kind that reports one.</summary>
internal static class GroupMeans
{
    /// <summary>The table of means; with a key, each is a result too.</summary>
    public static Table Of(Table data, IReadOnlyList<string> by, string value, StageOutput output, string? key = null)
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
}
