using Quadrat.Core.Configuration;
using Quadrat.Core.Tables;

namespace Quadrat.Transform.Histories;

/// <summary>
/// Which columns say who, where, when and how large. A row is one visit, or with a next time a transition between two.
/// </summary>
internal sealed class CensusLayout
{
    private readonly Settings _settings;

    public CensusLayout(Settings settings)
    {
        _settings = settings;
        Individual = settings.Texts("individual");
        Site = settings.Texts("site");
        Time = settings.Text("time");
        NextTime = settings.OptionalText("next_time");
        Alive = settings.OptionalText("alive");
        Measures = settings.Texts("measures");
        NextMeasures = settings.Texts("next_measures");
        if (Individual.Count == 0)
        {
            settings.Reject("individual", "Name the columns that identify an individual, such as [\"plot\", \"tag\"].");
        }

        if (NextMeasures.Count != (NextTime is null ? 0 : Measures.Count))
        {
            settings.Reject(
                "next_measures",
                "With next_time, give one column for each of measures, in the same order; without it, none."
            );
        }
    }

    public IReadOnlyList<string> Individual { get; }

    public IReadOnlyList<string> Site { get; }

    public string Time { get; }

    public string? NextTime { get; }

    /// <summary>The column that is 0 for the dead, at the row's last visit.</summary>
    public string? Alive { get; }

    public IReadOnlyList<string> Measures { get; }

    public IReadOnlyList<string> NextMeasures { get; }

    public Table Require(Table table)
    {
        foreach (var key in new[] { "individual", "site", "time", "next_time", "alive", "measures", "next_measures" })
        {
            _settings.RequireColumns(key, table, _settings.Texts(key));
        }

        return table;
    }
}
