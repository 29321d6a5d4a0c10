using Quadrat.Core.Configuration;

namespace Quadrat.Statistics.Sampling;

/// <param name="Warmup">Iterations a chain.</param>
/// <param name="Draws">Draws a chain, before any more that convergence calls for.</param>
/// <param name="MinDepth">Trajectories are not checked for turning until they have doubled this often.</param>
public sealed record SamplerSettings(
    int Chains = 4,
    int Warmup = 300,
    int Draws = 1000,
    double TargetAcceptance = 0.8,
    int MinDepth = 0,
    int MaxDepth = 10
)
{
    public const int MostDraws = 1_000_000;

    private const int GreatestDepth = 15;

    public static SamplerSettings Read(Settings settings)
    {
        var usual = new SamplerSettings();
        var maxDepth = settings.Integer("max_depth", usual.MaxDepth, 1, GreatestDepth);
        return new SamplerSettings(
            settings.Integer("chains", usual.Chains, 1, 64),
            settings.Integer("warmup", usual.Warmup, 20, MostDraws),
            settings.Integer("draws", usual.Draws, 20, MostDraws),
            settings.Number("target_acceptance", usual.TargetAcceptance, 0.5, 0.999),
            settings.Integer("min_depth", usual.MinDepth, 0, maxDepth),
            maxDepth
        );
    }
}
