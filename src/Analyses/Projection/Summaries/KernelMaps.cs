using Quadrat.Analyses.Projection.Kernels;
using Quadrat.Analyses.Projection.Rates;
using Quadrat.Analyses.Projection.Terms;
using Quadrat.Core.Problems;
using Quadrat.Core.Tables;

namespace Quadrat.Analyses.Projection.Summaries;

/// <summary>
/// The baseline's kernels between states with sizes, on a coarse mesh and averaged over ages and some draws, to draw.
/// </summary>
internal static class KernelMaps
{
    private const int MostBins = 40;
    private const int MostDraws = 20;
    private const int MostMaps = 8;

    public static Table Of(ProjectionModel model)
    {
        var compiler = new RouteCompiler(model, model.Layout.WithBins(bins => Math.Min(bins, MostBins)));
        var maps = compiler
            .RoutesOf(model.LifeCycle.Scenarios.Baseline)
            .Where(route => route.From.Mesh is not null && route.To.Mesh is not null)
            .GroupBy(route => (route.From, route.To, route.Transition.Kind))
            .ToList();

        // Of many, those within a state say the most.
        maps = [.. maps.Where(map => maps.Count <= MostMaps || map.Key.From == map.Key.To).Take(MostMaps)];
        var count = Math.Min(MostDraws, model.Settings.Draws);
        var draws = Enumerable.Range(0, count).Select(index => new RateValues(index * model.Settings.Draws / count)).ToList();
        var table = new TableBuilder("from", "to", "kind", "size", "next_size", "density");
        foreach (var map in maps)
        {
            var (from, to, kind) = map.Key;
            for (var bin = 0; bin < from.Bins; bin++)
            {
                var arrivals = new double[to.Bins];
                foreach (var route in map)
                {
                    draws.ForEach(values => AddArrivals(route, values, bin, arrivals));
                }

                foreach (var (next, sum) in arrivals.Index())
                {
                    var density = sum / (count * from.Ages * to.Mesh!.Width);
                    table.Add(from.Name, to.Name, kind.Word(), from.Mesh!.Midpoint(bin), to.Mesh.Midpoint(next), density);
                }
            }
        }

        return table.Build();
    }

    private static void AddArrivals(Route route, RateValues values, int bin, double[] arrivals)
    {
        for (var age = 0; age < route.From.Ages; age++)
        {
            var amount = values.Numbers(route.Amount).At(age * route.From.Bins + bin);
            if (route.Sizes is null)
            {
                arrivals[bin] += amount;
                continue;
            }

            foreach (var (next, share) in route.Sizes.In(values)[age].SharesFrom(bin).Index())
            {
                arrivals[next] += amount * share;
            }
        }
    }
}
