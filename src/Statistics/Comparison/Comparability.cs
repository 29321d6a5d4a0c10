using Quadrat.Statistics.Families;
using Quadrat.Statistics.Fitting;

namespace Quadrat.Statistics.Comparison;

/// <summary>Whether some fits give likelihoods of the same observations, which alone can be compared.</summary>
internal static class Comparability
{
    /// <summary>Why they do not; null if they do.</summary>
    public static string? Obstacle(IReadOnlyList<ModelSettings> models) =>
        models.Count == 0
            ? "List the fit stages to compare."
            : models.Select(other => Obstacle(models[0], other)).FirstOrDefault(obstacle => obstacle is not null);

    /// <summary>A hurdle gives a zero a probability, where another continuous family gives it a density.</summary>
    public static string? ObstacleOfZeros(IReadOnlyList<ModelSettings> models)
    {
        var continuous = models
            .Where(model => !model.Formula.Family.IsDiscrete)
            .ToLookup(model => model.Formula.Family is HurdleFamily);
        return continuous.Count < 2
            ? null
            : $"{continuous[true].First().Stage} gives each zero a probability and {continuous[false].First().Stage} gives it a "
                + "density, which are not on one scale. Compare only families that have a hurdle, or leave out the zeros.";
    }

    private static string? Obstacle(ModelSettings first, ModelSettings other)
    {
        if (first.Data != other.Data)
        {
            return $"{first.Stage} fits \"{first.Data}\" but {other.Stage} fits \"{other.Data}\". Fits on different rows "
                + "cannot be compared: give them one table.";
        }

        if (first.Formula.Response.Value != other.Formula.Response.Value)
        {
            return $"{first.Stage} models {first.Formula.Response.Label} but {other.Stage} models "
                + $"{other.Formula.Response.Label}. Only fits of one response can be compared.";
        }

        if (first.Formula.Family.IsDiscrete != other.Formula.Family.IsDiscrete)
        {
            return $"Of {first.Stage} and {other.Stage}, one gives probabilities and the other densities, which are not on "
                + "one scale. Compare only discrete families, or only continuous ones.";
        }

        var own = first.Formula.Additions;
        var others = other.Formula.Additions;
        var isCensoredAlike = own.Censoring == others.Censoring && own.IntervalEnd == others.IntervalEnd;
        return own.Weights != others.Weights || !isCensoredAlike
            ? $"{first.Stage} and {other.Stage} differ in their weights or censoring, so they score different observations. "
                + "Give both the same weights() and cens()."
            : null;
    }
}
