using Quadrat.Core.Problems;
using Quadrat.Statistics.Families;
using Quadrat.Statistics.Posterior;

namespace Quadrat.Analyses.Coexistence;

/// <summary>
/// Takes λ from what a formula says to the mean number of seeds, by which a population grows. The two differ where some plants
/// set no seed, and where the formula describes the logarithm of the seeds.
/// </summary>
/// <param name="alone">The distribution of seeds in a plot without neighbours, under each draw.</param>
internal sealed class MeanFecundity(SpeciesModel fit, Distributions alone)
{
    private const string Sigma = "sigma";

    private Family Family => fit.Model.Family;

    private bool IsLognormal =>
        Family.Name is "lognormal" or "hurdle_lognormal" || (Family.Name == "gaussian" && fit.Model.HasLoggedResponse());

    /// <param name="lambdas">The user's expression for λ, under each draw.</param>
    public double[] From(double[] lambdas) =>
        [.. lambdas.Select((lambda, draw) => lambda * FactorForZeros(draw) * FactorForSpread(draw))];

    public IEnumerable<Finding> Findings()
    {
        if (UserAllowsFor(Sigma))
        {
            yield break;
        }

        var subject = $"Under {fit.Function.Name}, the fit for {fit.Plant.Name}";
        if (IsLognormal)
        {
            var message = $"{subject} is lognormal, so lambda is multiplied by exp(sigma² / 2) to give the mean number of seeds.";
            yield return new Finding(Severity.Note, "lambda is a mean", message);
        }
        else if (fit.Model.HasCurvedResponse())
        {
            var message =
                $"{subject} models {fit.Model.Response}, so lambda gives the seeds of a typical plant and not their mean, "
                + "by which a population grows. Fit the seeds themselves, with a family such as negative_binomial.";
            yield return new Finding(Severity.Warning, "lambda is not a mean", message);
        }
    }

    private bool UserAllowsFor(string parameter) => fit.Function.Lambda.Names().Contains(parameter);

    /// <summary>Under a hurdle or zero inflation, the formula leaves out the plants that set no seed.</summary>
    private double FactorForZeros(int draw)
    {
        if (Family.ChanceOfZero is not { } chance || UserAllowsFor(chance.Name))
        {
            return 1;
        }

        // A hurdle of counts also takes the zeros out of its count, which the mean allows for.
        return Family.Link == Link.Log
            ? alone.Mean(draw) / Math.Exp(alone.Location(draw))
            : 1 - chance.Link.ValueAt(alone.Predictors[^1][draw]);
    }

    /// <summary>A lognormal's median is exp(μ), and its mean is exp(μ + σ² / 2).</summary>
    private double FactorForSpread(int draw)
    {
        if (!IsLognormal || UserAllowsFor(Sigma))
        {
            return 1;
        }

        var sigma = alone.Sigma(draw);
        return Math.Exp(sigma * sigma / 2);
    }
}
