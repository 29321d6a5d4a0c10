using Quadrat.Analyses.Projection.LifeCycles;
using Quadrat.Core.Stages;
using Quadrat.Core.Tables;

namespace Quadrat.Analyses.Projection.Summaries;

/// <summary>
/// The table behind each fit of a life cycle, to draw beside its curve and to check its predictors against size.
/// </summary>
internal sealed class FitData
{
    private readonly Dictionary<string, TableInput> _inputs = [];

    public FitData(IStagePlanner stage, LifeCycle lifeCycle)
    {
        var rates = lifeCycle.EveryRate.OfType<FitRate>().Where(rate => rate.FollowsSize);
        foreach (var rate in rates.DistinctBy(rate => rate.Stage))
        {
            var reference = stage.SettingsOf(rate.Stage)?.OptionalText("data");
            if (reference is not null && stage.StageKinds.ContainsKey(reference.Split('.')[0]))
            {
                _inputs[rate.Stage] = stage.Table(reference, rate.Place.Section, rate.Place.Key, TableViews.CanonicalWhole);
            }
        }
    }

    /// <summary>The rows in which every one of these columns has a value.</summary>
    public static Table Complete(Table whole, IEnumerable<string> columns)
    {
        var chosen = whole.Select(columns);
        return chosen.Where(row => !chosen.Columns.Any(column => column.IsMissing(row)));
    }

    /// <returns>The tables by the name of the fit.</returns>
    public Dictionary<string, Table> Read(IStageRun run) =>
        _inputs.ToDictionary(input => input.Key, input => run.Read(input.Value));
}
