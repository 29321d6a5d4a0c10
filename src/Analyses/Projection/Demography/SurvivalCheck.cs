using Quadrat.Analyses.Projection.Kernels;
using Quadrat.Analyses.Projection.Terms;
using Quadrat.Core.Problems;

namespace Quadrat.Analyses.Projection.Demography;

/// <summary>Finds the states out of which more individuals would survive than there are.</summary>
internal static class SurvivalCheck
{
    private const double Rounding = 1e-9;

    public static IEnumerable<Finding> Of(Route[] routes, RateValues values)
    {
        foreach (var leaving in routes.Where(route => route.Flows.HasFlag(Flows.Survival)).GroupBy(route => route.From))
        {
            var sums = new double[leaving.Key.Count];
            foreach (var route in leaving)
            {
                var chances = values.Numbers(route.Amount);
                for (var index = 0; index < sums.Length; index++)
                {
                    sums[index] += chances.At(index);
                }
            }

            var most = sums.Max();
            if (most > 1 + Rounding)
            {
                var where = leaving.Key.Describe(Array.IndexOf(sums, most)) + values.Circumstances;
                var message =
                    $"Survival out of {where} adds up to {most:G5}, which is above 1. Write new individuals under produce.";
                yield return new Finding(
                    Severity.Unreliable,
                    "survival above 1",
                    leaving.Last().Transition.Place.Describe(message),
                    Column: leaving.Key.Name
                );
            }
        }
    }
}
