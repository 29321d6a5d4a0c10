using Quadrat.Analyses.Projection.Kernels;

namespace Quadrat.Analyses.Projection.Demography;

/// <summary>
/// ∂ ln λ / ∂ ln θ = vᵀ (∂K / ∂ ln θ) w / (λ vᵀw), for a named rate θ scaled in all classes together. The change in K is a
/// central difference, which follows θ through every rate and size that is computed from it.
/// </summary>
internal static class Elasticities
{
    private const double Step = 1e-4;

    /// <returns>The elasticity in each scenario.</returns>
    public static double[] Of(string rate, StableState stable)
    {
        var kernel = stable.Kernel;
        Route[][] affected = [.. kernel.Scenarios.Select(routes => Array.FindAll(routes, route => route.Uses(rate)))];
        var more = Contribution(1 + Step);
        var less = Contribution(1 - Step);
        return [.. stable.Lambda.Select((lambda, scenario) => (more[scenario] - less[scenario]) / (2 * Step * lambda))];

        double[] Contribution(double factor)
        {
            var nudged = kernel.Values.Nudged(rate, factor);
            var part = new Kernel<double>(kernel.Layout, affected, nudged);
            var contribution = StableState.Weighted(stable.ReproductiveValue, part, stable.Structure);
            nudged.ReleaseMatrices();
            return contribution;
        }
    }

    /// <summary>
    /// The elasticity of λ to one route out of each class of its state. Over all routes and classes they sum to 1.
    /// </summary>
    public static double[] ByClass(Route route, StableState stable, int scenario)
    {
        var kernel = new Kernel<double>(
            stable.Kernel.Layout,
            [
                [route],
            ],
            stable.Kernel.Values
        );
        var worth = kernel.NewPopulations();
        kernel.ProjectBack([stable.ReproductiveValue[scenario]], worth);
        var shares = route.From.Of(stable.Structure[scenario]).ToArray();
        return [.. route.From.Of(worth[0]).ToArray().Zip(shares, (value, share) => value * share / stable.Lambda[scenario])];
    }
}
