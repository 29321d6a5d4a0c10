using Quadrat.Core.Configuration;
using Quadrat.Statistics.Diagnostics;
using Quadrat.Statistics.Sampling;

namespace Quadrat.Statistics.Fitting;

/// <summary>What a fit must reach, and how long it may sample to get there.</summary>
/// <param name="MaxDraws">Draws a chain.</param>
internal sealed record ConvergenceCriteria(double MaxRhat, double MinEss, int MaxDraws)
{
    /// <summary>The share of draws that may diverge in a fit that counts as converged.</summary>
    public const double MostDivergent = 0.01;

    private const int UsualLengthening = 8;

    public static ConvergenceCriteria Read(Settings settings, SamplerSettings sampler)
    {
        var maxRhat = settings.Number("max_rhat", 1.01, min: 1);
        var minEss = settings.Number("min_ess", 400, min: 0);
        var usualDraws = UsualLengthening * sampler.Draws;
        var maxDraws = settings.Integer(
            "max_draws",
            usualDraws,
            min: sampler.Draws,
            max: UsualLengthening * SamplerSettings.MostDraws
        );
        return new ConvergenceCriteria(maxRhat, minEss, maxDraws);
    }

    /// <summary>What a term misses, in words; null if nothing. NaN, from a chain that never moved, misses too.</summary>
    public string? Miss(Convergence term) =>
        double.IsNaN(term.Rhat + term.BulkEss + term.TailEss) ? "draws that hardly vary"
        : term.Rhat > MaxRhat ? $"R-hat {term.Rhat:F3} (at most {MaxRhat} is wanted)"
        : term.BulkEss < MinEss ? $"bulk ESS {term.BulkEss:F0} (at least {MinEss} is wanted)"
        : term.TailEss < MinEss ? $"tail ESS {term.TailEss:F0} (at least {MinEss} is wanted)"
        : null;
}
