using Quadrat.Analyses.Projection.Kernels;
using Quadrat.Analyses.Projection.LifeCycles;
using Quadrat.Analyses.Projection.Terms;
using Quadrat.Statistics.Posterior;

namespace Quadrat.Analyses.Projection.Rates;

/// <summary>A fit as it serves one state: what each of its predictors follows, and which are merely held.</summary>
/// <param name="Name">The name of its rate.</param>
/// <param name="Held">The mean or reference level of each predictor that nothing gives a value.</param>
/// <param name="SizeInputs">The predictors that change with size.</param>
/// <param name="StateFactor">The factor whose level is the state, if it has one.</param>
internal sealed record FitUse(
    string Name,
    FitRate Rate,
    StateClasses From,
    FitTerm Term,
    IReadOnlyDictionary<string, object> Held,
    IReadOnlyList<SizeInput> SizeInputs,
    string? StateFactor
)
{
    public LoadedFit Fit => Term.Fit;

    /// <summary>Whether a class of the state has sizes like those that were fitted.</summary>
    public bool IsWithinData(RateValues values, int index)
    {
        foreach (var input in SizeInputs)
        {
            var value = values.Numbers(input.Value).At(index);
            if (value < input.Range.Min || value > input.Range.Max)
            {
                return false;
            }
        }

        return true;
    }
}

/// <summary>A predictor that changes with size, before it is held flat, with its range in the fit's data.</summary>
internal sealed record SizeInput(string Column, RateTerm Value, CovariateRange Range);
