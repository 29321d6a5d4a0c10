using Quadrat.Core.Stages;

namespace Quadrat.Workflow.Storage;

/// <summary>The numbers behind <c>results.json</c>, with their standard deviations.</summary>
public static class StoredResults
{
    public static (double Value, double Sd) Absent => (double.NaN, double.NaN);

    public static Dictionary<string, (double Value, double Sd)> Read(Store store, IEnumerable<Entry> entries)
    {
        var results = new Dictionary<string, (double Value, double Sd)>();
        foreach (var table in entries.Select(entry => store.Read(entry, StageOutput.ResultsTable)!))
        {
            var keys = table.Texts("key");
            var values = table.Numbers("value");
            var sds = table.Numbers("sd");
            for (var row = 0; row < table.RowCount; row++)
            {
                results[keys[row]!] = (values[row], sds[row]);
            }
        }

        return results;
    }
}
