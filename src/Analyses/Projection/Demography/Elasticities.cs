using Quadrat.Analyses.Projection.Kernels;
using Quadrat.Analyses.Projection.Terms;

namespace Quadrat.Analyses.Projection.Demography;

/// <summary>
/// ∂ ln λ / ∂ ln θ = vᵀ (∂K / ∂ ln θ) w / (λ vᵀw), for a named rate θ scaled in all classes together. The change in K is a
/// central difference, which follows θ through every rate and size that is computed from it.
/// </summary>
internal static class Elasticities
{
    private const double Step = 1e-4;

    // A jump in λ makes a difference quotient grow as its step shrinks, which a slope does not.
    private const double ShorterStep = Step / 20;
    private const double GrowthAtJump = 5;
    private const double Negligible = 1e-4;

    /// <returns>The elasticity in each scenario; NaN where λ jumps with the rate, as it does with an age at maturity.</returns>
    public static double[] Of(string rate, StableState stable)
    {
        var kernel = stable.Kernel;
        Route[][] affected = [.. kernel.Scenarios.Select(routes => Array.FindAll(routes, route => route.Uses(rate)))];
        var present = Contribution(kernel.Values);
        var more = Nudged(1 + Step);
        var less = Nudged(1 - Step);
        var elasticities = Quotients(more, less, Step);

        // A rise that is unlike the fall means a kink or a jump within the step, so a shorter one is tried.
        var lopsided = Enumerable.Range(0, elasticities.Length).Where(IsLopsided).ToList();
        var closer = lopsided.Count > 0 ? Quotients(Nudged(1 + ShorterStep), Nudged(1 - ShorterStep), ShorterStep) : [];
        foreach (var scenario in lopsided)
        {
            var jumps = Math.Abs(closer[scenario]) > GrowthAtJump * Math.Abs(elasticities[scenario]);
            elasticities[scenario] = jumps ? double.NaN : closer[scenario];
        }

        return elasticities;

        bool IsLopsided(int scenario)
        {
            var rise = more[scenario] - present[scenario];
            var fall = present[scenario] - less[scenario];
            return Math.Abs(elasticities[scenario]) > Negligible && Math.Abs(rise - fall) > 0.1 * Math.Abs(rise + fall);
        }

        double[] Quotients(double[] above, double[] below, double step) =>
            [.. stable.Lambda.Select((lambda, scenario) => (above[scenario] - below[scenario]) / (2 * step * lambda))];

        double[] Nudged(double factor)
        {
            var nudged = kernel.Values.Nudged(rate, factor);
            var contribution = Contribution(nudged);
            nudged.ReleaseMatrices();
            return contribution;
        }

        double[] Contribution(RateValues values) =>
            StableState.Weighted(stable.ReproductiveValue, new Kernel<double>(kernel.Layout, affected, values), stable.Structure);
    }

    /// <summary>
    /// The elasticity of λ to one route out of each class of its state. Over all routes and classes they sum to 1.
    /// </summary>
    public static double[] ByClass(Route route, StableState stable, int scenario)
    {
        Route[] alone = [route];
        var kernel = new Kernel<double>(stable.Kernel.Layout, [alone], stable.Kernel.Values);
        var worth = kernel.NewPopulations();
        kernel.ProjectBack([stable.ReproductiveValue[scenario]], worth);
        var shares = route.From.Of(stable.Structure[scenario]).ToArray();
        var values = route.From.Of(worth[0]).ToArray();
        return [.. values.Zip(shares, (value, share) => value * share / stable.Lambda[scenario])];
    }
}
