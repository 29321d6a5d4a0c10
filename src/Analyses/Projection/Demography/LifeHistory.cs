using System.Numerics.Tensors;
using Quadrat.Analyses.Projection.Kernels;

namespace Quadrat.Analyses.Projection.Demography;

/// <summary>Lifetime figures, from the years (I − U)⁻¹ c that a recruit c spends in each class.</summary>
/// <param name="NetReproductiveRate">R₀: the recruits that a recruit leaves.</param>
/// <param name="GenerationTime">ln R₀ / ln λ: the years in which the population grows by R₀.</param>
/// <param name="LifeExpectancy">The censuses at which a recruit is alive, its first included.</param>
public sealed record LifeHistory(Estimate NetReproductiveRate, Estimate GenerationTime, Estimate LifeExpectancy)
{
    // A class that loses less than this in a year cannot be told from one that never dies.
    private const double LeastMortality = 1e-7;

    // Below this, offspring come from rounding and the far tails of growth, not from classes that recruits reach.
    private const double FewestOffspring = 1e-9;

    public static IEnumerable<LifeHistory> Of(StableState stable)
    {
        var kernel = stable.Kernel;
        var fates = Arnoldi.Solve(kernel.Survive, kernel.Scenarios.Select(_ => kernel.Rates.Recruit()), FateOf);
        return fates.Select(
            (fate, scenario) =>
                fate switch
                {
                    null => Undefined(Estimate.Unconverged),
                    { Years: null } => Undefined(Estimate.Undefined("recruits reach sizes at which they never die")),
                    { Years: var years } => From(years, stable, scenario),
                }
        );
    }

    private static LifeHistory Undefined(Estimate reason) => new(reason, reason, reason);

    private static Fate? FateOf(KrylovSpace space) =>
        space.Dominant() is not { } slowestDecay ? null
        : slowestDecay.Value > 1 - LeastMortality ? new Fate(null)
        : space.Accumulated() is { } years ? new Fate(years)
        : null;

    private static LifeHistory From(double[] years, StableState stable, int scenario)
    {
        var (seeds, lifespan) = (stable.Kernel.SeedsOf(years), TensorPrimitives.Sum<double>(years));
        var offspring = seeds * stable.Kernel.Rates.RecruitsPerSeed();
        if (offspring < FewestOffspring)
        {
            var reason = seeds < FewestOffspring ? "recruits never reach a size that reproduces" : "no seed becomes a recruit";
            return new LifeHistory(0, Estimate.Undefined(reason), lifespan);
        }

        var logLambda = Math.Log(stable.Lambda[scenario]);
        var generation = Math.Abs(logLambda) < 1e-7 ? AgeOfParents(stable, scenario) : Math.Log(offspring) / logLambda;
        return new LifeHistory(offspring, double.IsFinite(generation) ? generation : Estimate.Unconverged, lifespan);
    }

    /// <summary>The limit of ln R₀ / ln λ at λ = 1: λ vᵀw / vᵀFw, where F is the part of the kernel that makes seeds.</summary>
    private static double AgeOfParents(StableState stable, int scenario)
    {
        var barren = stable.Kernel.Rates.WithFecundityTimes(0);
        var rest = StableState.Weighted(
            stable.ReproductiveValue,
            new Kernel<double>(barren, stable.Kernel.Scenarios),
            stable.Structure
        );
        return stable.Lambda[scenario] / (stable.Lambda[scenario] - rest[scenario]);
    }

    private sealed record Fate(double[]? Years);
}
