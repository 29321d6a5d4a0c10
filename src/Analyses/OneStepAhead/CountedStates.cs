using Quadrat.Core.Configuration;
using Quadrat.Core.Problems;
using Quadrat.Core.Tables;

namespace Quadrat.Analyses.OneStepAhead;

/// <summary>The states that were counted, which are those without a hidden start, and the column of each.</summary>
internal sealed record CountedStates(IReadOnlyList<string> Names, IReadOnlyList<string> Columns)
{
    private const string Key = "value";

    public static CountedStates Read(Settings settings)
    {
        string[] names = [.. settings.Section("equations").Keys.Except(settings.Section("hidden").Keys)];
        if (names.Length == 0)
        {
            settings.Reject("equations", "Give an equation for at least one state that is counted, and not hidden.");
        }

        if (settings.IsSection(Key))
        {
            return new CountedStates(names, [.. names.Select(name => settings.Section(Key).Text(name))]);
        }

        if (names.Length > 1)
        {
            var example = string.Join(", ", names.Select(name => $"{name} = \"…\""));
            settings.Reject(
                Key,
                $"Name the column of each counted state, as in {Key} = {{ {example} }}, or give its start under hidden."
            );
        }

        return new CountedStates(names, [settings.Text(Key)]);
    }

    /// <summary>The rows with a time and at least one count, and a note of the others.</summary>
    public (Table Rows, Finding[] LeftOut) Usable(Table data, string time)
    {
        var times = data.Numbers(time);
        var counts = Columns.Select(data.Numbers).ToList();
        var rows = data.Where(row => double.IsFinite(times[row]) && counts.Exists(column => double.IsFinite(column[row])));
        var lacking = data.RowCount - rows.RowCount;
        var message = $"{lacking} of {data.RowCount} rows lack {time} or {(Columns.Count == 1 ? Columns[0] : "every count")}.";
        return (rows, lacking > 0 ? [new Finding(Severity.Note, "rows left out", message)] : []);
    }
}
