using Quadrat.Analyses.Projection.Kernels;
using Quadrat.Analyses.Projection.LifeCycles;
using Quadrat.Core.Stages;
using Quadrat.Core.Tables;

namespace Quadrat.Analyses.Projection.Rates;

/// <summary>
/// Finds the sizes that each state's mesh spans: those written, or those of a table, or else those in the data of the fits.
/// </summary>
/// <param name="observedSizes">The smallest and the largest size in each table that a state names.</param>
internal sealed class SizeRanges(
    LifeCycle lifeCycle,
    IReadOnlyDictionary<string, LoadedFit> fits,
    Dictionary<string, double[]> observedSizes
)
{
    /// <summary>Declares the tables of observed sizes, and returns how to load their extremes.</summary>
    public static Func<IStageRun, Dictionary<string, double[]>> Declare(IInputPlanner planner, LifeCycle lifeCycle)
    {
        var column = lifeCycle.SizeColumn;
        var inputs = new Dictionary<string, TableInput>();
        foreach (var state in lifeCycle.States)
        {
            if (state.Sizes is { Table: { } table, RangePlace: var place } && !inputs.ContainsKey(table))
            {
                inputs[table] = planner.Table(table, place.Section, place.Key, whole => Extremes(whole, column));
            }
        }

        return run => inputs.ToDictionary(input => input.Key, input => run.Read(input.Value).Numbers(column));
    }

    /// <summary>Null for a state without size.</summary>
    public SizeMesh? MeshOf(State state)
    {
        if (state.Sizes is not { } settings)
        {
            return null;
        }

        var sizes = settings.Table is { } table ? observedSizes[table] : settings.Limits;
        if (sizes.Count == 0)
        {
            sizes = SizesFitted(RatesLeaving(state));
        }

        if (sizes.Count == 0)
        {
            sizes = SizesFitted(lifeCycle.Rates.Values);
        }

        if (sizes.Distinct().Count() < 2)
        {
            throw settings.RangePlace.Mistake(
                "The data give no range of sizes. Give the smallest and the largest, such as [0, 10]."
            );
        }

        return new SizeMesh(sizes.Min(), sizes.Max(), settings.Bins);
    }

    private static Table Extremes(Table whole, string size)
    {
        var sizes = whole.Numbers(size).Where(double.IsFinite).ToList();
        return new Table(new NumberColumn(size, sizes.Count == 0 ? [] : new[] { sizes.Min(), sizes.Max() }));
    }

    /// <summary>The rates of the transitions out of a state, and out of those that must have the same mesh.</summary>
    private List<Rate> RatesLeaving(State state)
    {
        var sharing = lifeCycle.SharingMeshWith(state);
        var leaving = lifeCycle.Transitions.Where(transition => sharing.Contains(transition.From!));
        return lifeCycle.RatesBehind(leaving.SelectMany(transition => transition.Names));
    }

    /// <summary>The smallest and the largest size in the data of each fit that takes size as it stands.</summary>
    private List<double> SizesFitted(IEnumerable<Rate> rates)
    {
        var sizes = new List<double>();
        foreach (var rate in rates.OfType<FitRate>())
        {
            var takesSize = rate.FollowsSize && rate.Role != FitRole.Size && !rate.Covariates.ContainsKey(lifeCycle.SizeColumn);
            if (takesSize && fits[rate.Stage].RangeOf(lifeCycle.SizeColumn) is { } range)
            {
                sizes.AddRange(range.Min, range.Max);
            }
        }

        return sizes;
    }
}
