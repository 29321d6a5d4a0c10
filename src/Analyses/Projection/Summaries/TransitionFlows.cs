using Quadrat.Analyses.Projection.Demography;
using Quadrat.Analyses.Projection.Kernels;
using Quadrat.Analyses.Projection.LifeCycles;
using Quadrat.Analyses.Projection.Rates;
using Quadrat.Analyses.Projection.Terms;
using Quadrat.Core.Problems;

namespace Quadrat.Analyses.Projection.Summaries;

/// <summary>
/// Records what flows along each transition in the baseline's stable population: how many, how much of λ, how much past the ends
/// of the mesh, and how much through classes beyond the data of a fit.
/// </summary>
internal sealed class TransitionFlows(ProjectionModel model, ProjectionDraws draws)
{
    private readonly int _baseline = model.LifeCycle.Scenarios.BaselineIndex;
    private readonly List<IGrouping<string, FitUse>> _fitsOfSize =
    [
        .. model.Compiler.BaselineFits.Where(use => use.SizeInputs.Count > 0).GroupBy(use => use.Rate.Stage),
    ];

    public void Record(StableState stable)
    {
        var values = stable.Kernel.Values;
        var flows = Array.ConvertAll(model.BaselineRoutes, route => FlowAlong(route, stable));
        foreach (var arrow in flows.GroupBy(flow => (flow.Route.From, flow.Route.To, flow.Route.Transition.Kind)))
        {
            var rate = arrow.Sum(flow => flow.Rate);
            var lost = arrow.Where(flow => flow.Route.Transition.Size?.Ends == Ends.Lose).Sum(flow => flow.Rate * flow.Outside);
            Samples("rate").Add(rate);
            Samples("elasticity").Add(arrow.Sum(flow => flow.Elasticities.Sum()));
            Samples("lost").Add(rate > 0 ? lost / rate : 0);

            List<double> Samples(string quantity) =>
                draws.Transitions[quantity, arrow.Key.From.Name, arrow.Key.To.Name, arrow.Key.Kind.Word()];
        }

        foreach (var flow in flows.Where(flow => flow.Route.Sizes is not null))
        {
            draws.Outside[flow.Route.Number].Add(flow.Outside);
        }

        foreach (var uses in _fitsOfSize)
        {
            draws.BeyondData[uses.Key].Add(flows.Sum(flow => BeyondData(flow, uses, values)));
        }
    }

    private static double BeyondData(Flow flow, IEnumerable<FitUse> uses, RateValues values)
    {
        var use = uses.FirstOrDefault(use => use.From == flow.Route.From && flow.Route.Uses(use.Name));
        return use is null ? 0 : flow.Elasticities.Where((_, index) => !use.IsWithinData(values, index)).Sum();
    }

    private Flow FlowAlong(Route route, StableState stable)
    {
        var values = stable.Kernel.Values;
        var amounts = values.Numbers(route.Amount);
        var sizes = route.Sizes?.In(values);
        var shares = route.From.Of(stable.Structure[_baseline]).ToArray();
        var present = shares.Sum();
        var rate = 0.0;
        var outside = 0.0;
        for (var index = 0; index < shares.Length; index++)
        {
            var leaving = amounts.At(index) * (present > 0 ? shares[index] / present : 1.0 / shares.Length);
            rate += leaving;
            if (leaving > 0 && sizes is not null)
            {
                var (age, bin) = Math.DivRem(index, route.From.Bins);
                outside += leaving * sizes[age].OutsideFrom(bin);
            }
        }

        return new Flow(route, rate, rate > 0 ? outside / rate : 0, Elasticities.ByClass(route, stable, _baseline));
    }

    /// <summary>What one route carries.</summary>
    /// <param name="Rate">The amount, averaged over the individuals of the state of departure.</param>
    /// <param name="Outside">The share of them whose size on arrival would be outside the mesh.</param>
    private sealed record Flow(Route Route, double Rate, double Outside, double[] Elasticities);
}
