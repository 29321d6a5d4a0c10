namespace Quadrat.Analyses.Gillespie;

/// <summary>The distribution of each state where the replicates ended.</summary>
internal static class FinalCounts
{
    private const int FewestBins = 5;
    private const int MostBins = 40;

    /// <summary>The methods of a scenario share their bins, so that their histograms can be laid over each other.</summary>
    public static void Add(ScenarioTables tables, IReadOnlyList<(SimulationJob Job, ReplicateSums Tally)> methods)
    {
        foreach (var (i, state) in methods[0].Job.System.States.Index())
        {
            var counts = methods.SelectMany(method => method.Tally.Endings(i)).Select(ending => ending.Count).ToList();
            var least = counts.Min();
            var width = (counts.Max() - counts.Min()) / MostBins + 1;
            var bins = Math.Max(FewestBins, (counts.Max() - least) / width + 1);
            foreach (var (job, tally) in methods)
            {
                var endings = tally.Endings(i);
                var moments = tally.AtEnd(i);
                var addState = tables.Open("final", job.Scenario, "state", "mean", "sd", "median", "lower", "upper", "extinct");
                addState(state, moments.Mean, moments.Sd, Quantile(0.5), Quantile(0.025), Quantile(0.975), Share(0, 1));
                var addBin = tables.Open("distribution", job.Scenario, "state", "value", "lower", "upper", "share");
                for (var start = least; start < least + bins * width; start += width)
                {
                    addBin(state, start + (width - 1) / 2.0, start, start + width - 1, Share(start, start + width));
                }

                double Share(long from, long to) =>
                    endings.Where(ending => ending.Count >= from && ending.Count < to).Sum(ending => ending.Replicates)
                    / moments.Count;

                long Quantile(double share)
                {
                    var reached = 0L;
                    foreach (var ending in endings)
                    {
                        reached += ending.Replicates;
                        if (reached >= share * moments.Count)
                        {
                            return ending.Count;
                        }
                    }

                    return endings[^1].Count;
                }
            }
        }
    }
}
