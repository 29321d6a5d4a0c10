using Quadrat.Core.Tables;
using Quadrat.Support;
using Quadrat.Transform.Codes;
using Quadrat.Transform.Histories;
using Quadrat.Transform.Rules;
using Quadrat.Transform.Sql;
using Quadrat.Transform.VitalRates;

namespace Quadrat.Transform.Tests;

internal static class TransformBench
{
    /// <summary>A bench whose stage <c>census</c> has these rows, from line 2 of <c>census.csv</c> on.</summary>
    public static StageBench Over(string columns, params object?[][] rows)
    {
        var table = new TableBuilder([.. columns.Split(' '), Table.FileColumn, Table.LineColumn]);
        foreach (var (index, row) in rows.Index())
        {
            table.Add([.. row, "census.csv", index + 2]);
        }

        return new StageBench(new SqlKind(), new CheckKind(), new CodesKind(), new HistoriesKind(), new VitalRatesKind()).Given(
            "census",
            table.Build()
        );
    }
}
