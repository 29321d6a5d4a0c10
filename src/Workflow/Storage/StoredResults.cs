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
            foreach (var (key, value, sd) in table.Texts("key").Zip(table.Numbers("value"), table.Numbers("sd")))
            {
                results[key!] = (value, sd);
            }
        }

        return results;
    }
}
