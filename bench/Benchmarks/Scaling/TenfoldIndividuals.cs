using Quadrat.Benchmarks.Comparisons;

namespace Quadrat.Benchmarks.Scaling;

/// <summary>Time and peak memory of a model with an effect for each simulated plant, and with ten times the plants.</summary>
internal static class TenfoldIndividuals
{
    private const int Plants = 1500;

    public static IEnumerable<string> Run(Bench bench)
    {
        foreach (var plants in new[] { Plants, 10 * Plants })
        {
            var model = PeerModel.Slopes with
            {
                WriteRows = PeerModel.Simulated(plants),
                Formulas = ["growth ~ x + (1 | site) + (1 | year) + (1 | plant)"],
            };
            var timed = FitsAgainstPointEstimates.Fit(bench, model);
            yield return $"{plants:N0} plants: {timed}; {FitsAgainstPointEstimates.Mixing(bench)}";
        }
    }
}
