using Quadrat.Analyses.Projection.Configuration;
using Quadrat.Analyses.Projection.Rates;
using Quadrat.Core.Problems;

namespace Quadrat.Analyses.Projection.Summaries;

/// <summary>What a reader should know before trusting a projection.</summary>
internal static class ProjectionFindings
{
    private const double NoticeableMeshChange = 0.001;
    private const double SeriousMeshChange = 0.01;

    public static IEnumerable<Finding> Of(ProjectionModel model, ProjectionDraws draws)
    {
        var lifeCycle = model.Settings.LifeCycle;
        var change = draws.MeshChange[PartnerSettings.AllPartners].Average(Math.Abs);
        if (change > NoticeableMeshChange)
        {
            yield return new Finding(
                change > SeriousMeshChange ? Severity.Unreliable : Severity.Warning,
                "coarse mesh",
                $"Doubling the mesh of {model.Mesh.Bins} bins changes λ by {change:G2} on average. Raise mesh."
            );
        }

        if (draws.GrowthRates.Rows.Max(row => row.Samples.Count(double.IsNaN)) is > 0 and var failures)
        {
            yield return new Finding(
                Severity.Warning,
                "growth rate undefined",
                $"λ did not converge in {failures} of {model.Settings.Draws} draws, so it is undefined. Check the vital rates at "
                    + "the ends of the mesh."
            );
        }
        else if (draws.Elasticities.Rows.Any(row => row.Samples.Exists(double.IsNaN)))
        {
            yield return new Finding(
                Severity.Warning,
                "reproductive value undefined",
                "Reproductive value, and what follows from it, is undefined: nothing persists, or sizes that recruits never "
                    + "reach outlast the rest."
            );
        }

        foreach (var fit in model.Fits)
        {
            foreach (var (column, value) in fit.Held.Where(held => !lifeCycle.Covariates.ContainsKey(held.Key)))
            {
                yield return new Finding(
                    Severity.Note,
                    "predictor held constant",
                    $"In {fit.Rate.Fit}, {column} is held at {value:G4}, its {(value is double ? "mean" : "reference level")}. "
                        + "Set it under covariates."
                );
            }
        }

        if (model.Years.Count == 1)
        {
            yield return new Finding(
                Severity.Warning,
                "one year",
                $"Only {model.Years[0]} has effects for every rate, so λ_S and the forecast repeat that year."
            );
        }
    }
}
