using Quadrat.Core.Tables;
using Quadrat.Statistics.Designs;
using Quadrat.Statistics.Families;
using Quadrat.Statistics.Formulas;
using Quadrat.Statistics.Posterior;

namespace Quadrat.Statistics.Tests;

/// <summary>A model with one draw, from known values named as a fit would name them.</summary>
internal static class KnownModel
{
    /// <param name="levels">For each factor and any categorical response, with the reference first.</param>
    public static FittedModel Of(
        string family,
        IReadOnlyList<string> formulas,
        IReadOnlyDictionary<string, string[]> levels,
        IReadOnlyDictionary<string, double> values
    )
    {
        var design = new ModelDesign(new ModelFormula(formulas, Family.Named(family)), levels);
        var draw = new Table(values.Select(value => new NumberColumn(value.Key, new[] { value.Value })));
        return new FittedModel(design, draw);
    }
}
