using MathNet.Numerics.Statistics;
using Quadrat.Statistics.Models;
using Quadrat.Statistics.Priors;

namespace Quadrat.Statistics.Checks;

/// <summary>A term with a prior that the user wrote, and how much that prior and the data each sway it.</summary>
internal sealed class CheckedTerm
{
    /// <summary>A prior that weighs as much as the data has this sensitivity.</summary>
    public const double Swaying = 0.25;

    private readonly AssignedPrior _assigned;
    private readonly (int Index, double Weight)[] _parts;

    /// <param name="draws">All the model's values in each draw.</param>
    public CheckedTerm(AssignedPrior assigned, ValueLayout layout, double[][] draws, double[] logLikelihoods)
    {
        _assigned = assigned;
        _parts = [.. assigned.Parts.Select(part => (layout.IndexOf(part.Term), part.Weight))];
        IsCoefficient = layout.RoleOf(Name) == TermRole.Coefficient;
        var values = Array.ConvertAll(draws, ValueIn);
        var logPriors = Array.ConvertAll(values, value => Prior.Distribution!.At(value).LogDensity);
        Median = values.Median();
        PriorSensitivity = PowerScaling.Sensitivity(values, logPriors);
        LikelihoodSensitivity = PowerScaling.Sensitivity(values, logLikelihoods);

        // No power changes a uniform prior, which acts only through its ends.
        var reach = 2 * values.StandardDeviation();
        var isAtEnd = !Prior.Bounds.Contains(Median - reach) || !Prior.Bounds.Contains(Median + reach);
        IsSwayed = Prior.IsUniform ? isAtEnd : PriorSensitivity >= Swaying;
    }

    public string Name => _assigned.Term;

    public string Key => _assigned.Key!;

    public TermPrior Prior => _assigned.Prior;

    public bool IsInNonLinearMean => _assigned.IsInNonLinearMean;

    public bool IsCoefficient { get; }

    public double Median { get; }

    public double PriorSensitivity { get; }

    public double LikelihoodSensitivity { get; }

    public bool IsSwayed { get; }

    /// <summary>What the prior is of, which for a centred intercept is a sum of terms.</summary>
    public double ValueIn(double[] values) => _assigned.Shift + _parts.Sum(part => part.Weight * values[part.Index]);
}
