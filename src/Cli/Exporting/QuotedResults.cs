using Quadrat.Core.Problems;
using Quadrat.Core.Tables;
using Quadrat.Reports.Manuscript;
using Quadrat.Workflow.Planning;
using Quadrat.Workflow.Storage;

namespace Quadrat.Cli.Exporting;

/// <summary>Joins each result to its interval. None is made up from a standard deviation.</summary>
internal static class QuotedResults
{
    /// <summary>The names under which tables give the estimate that their columns lower and upper enclose.</summary>
    private static readonly string[] EstimateColumns = ["mean", "estimate", "difference", "pearson", "value", "median"];

    public static List<QuotedResult> Of(Store store, Pipeline pipeline, IReadOnlyDictionary<string, Entry> entries)
    {
        var quoted = new SortedDictionary<string, QuotedResult>(StringComparer.Ordinal);
        foreach (var stage in pipeline.Stages.Where(stage => !stage.IsReport))
        {
            var results = StoredResults.Read(store, [entries[stage.Stage]]);
            if (results.Count == 0)
            {
                continue;
            }

            var sources = stage.Upstream().Append(stage).Select(job => entries[job.Stage]).Distinct();
            var isUnreliable = sources.SelectMany(store.Findings).Any(finding => finding.Severity == Severity.Unreliable);
            var tabled = TabledIntervals(store, entries[stage.Stage]);
            foreach (var (key, (value, sd)) in results)
            {
                var interval = NamedInterval(results, key) ?? (double.IsNaN(sd) ? null : SoleInterval(tabled[value]));
                quoted[key] = new QuotedResult(
                    key,
                    value,
                    sd,
                    interval?.Lower ?? double.NaN,
                    interval?.Upper ?? double.NaN,
                    isUnreliable
                );
            }
        }

        return [.. quoted.Values];
    }

    private static Interval? NamedInterval(Dictionary<string, (double Value, double Sd)> results, string key) =>
        results.TryGetValue($"{key}.lower", out var lower) && results.TryGetValue($"{key}.upper", out var upper)
            ? new Interval(lower.Value, upper.Value)
            : null;

    /// <summary>Two rows with one estimate and different intervals leave it open which is meant.</summary>
    private static Interval? SoleInterval(IEnumerable<Interval> candidates) =>
        candidates.Distinct().ToList() is [var only] ? only : null;

    /// <summary>The intervals in a stage's tables by their estimate, which a result repeats to the last bit.</summary>
    private static ILookup<double, Interval> TabledIntervals(Store store, Entry entry)
    {
        var rows =
            from stored in entry.Tables
            where stored.InDatabase
            let table = store.Read(stored)
            where IsNumeric(table, "lower") && IsNumeric(table, "upper")
            from column in EstimateColumns.Where(name => IsNumeric(table, name)).Take(1)
            from row in table.Numbers(column).Zip(table.Numbers("lower"), table.Numbers("upper"))
            where !double.IsNaN(row.First)
            select (Estimate: row.First, Interval: new Interval(row.Second, row.Third));
        return rows.ToLookup(row => row.Estimate, row => row.Interval);
    }

    private static bool IsNumeric(Table table, string column) => table.Has(column) && table[column] is NumberColumn;

    /// <summary>The bounds that a stage gives for an estimate.</summary>
    private sealed record Interval(double Lower, double Upper);
}
