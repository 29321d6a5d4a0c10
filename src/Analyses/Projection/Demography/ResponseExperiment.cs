using Quadrat.Analyses.Projection.Kernels;

namespace Quadrat.Analyses.Projection.Demography;

/// <summary>
/// A life table response experiment: each scenario's λ less the λ with no partners, split among vital rates.
/// Where every state has vacancy's rates (K₀), λ is that of no partners, and λ − λ₀ = v₀ᵀ(K − K₀)w / v₀ᵀw = vᵀ(K − K₀)w₀ / vᵀw₀
/// exactly. K₀ becomes K one rate at a time; averaging both forms and two opposite orders shares out the interactions, with no
/// remainder.
/// </summary>
public static class ResponseExperiment
{
    /// <returns>By scenario, the contributions of survival, of growth, and of each fecundity factor.</returns>
    public static double[][] Contributions(StableState actual)
    {
        var (rates, scenarios) = (actual.Kernel.Rates, actual.Kernel.Scenarios);
        var count = 2 + rates.States[0].Fecundity.Count;
        var neutral = new StableState(new Kernel<double>(WithPartnerEffects(rates, _ => false), scenarios));
        var forward = Enumerable.Range(0, count + 1).Select(cut => Lambda(rate => rate < cut)).ToArray();
        var backward = Enumerable.Range(0, count + 1).Select(cut => Lambda(rate => rate >= cut)).ToArray();
        return
        [
            .. scenarios.Select(
                (_, i) =>
                    Enumerable
                        .Range(0, count)
                        .Select(rate =>
                            (forward[rate + 1][i] - forward[rate][i] + (backward[rate][i] - backward[rate + 1][i])) / 2
                        )
                        .ToArray()
            ),
        ];

        double[] Lambda(Func<int, bool> hasEffect)
        {
            var kernel = new Kernel<double>(WithPartnerEffects(rates, hasEffect), scenarios);
            var one = StableState.Weighted(neutral.ReproductiveValue, kernel, actual.Structure);
            var other = StableState.Weighted(actual.ReproductiveValue, kernel, neutral.Structure);
            return [.. one.Zip(other, (first, second) => (first + second) / 2)];
        }
    }

    /// <summary>
    /// The rates with vacancy's values in place of those (numbered as the contributions are) that have no effect.
    /// </summary>
    public static AnnualRates WithPartnerEffects(AnnualRates rates, Func<int, bool> hasEffect)
    {
        var vacant = rates.States[0];
        return rates.WithStates(state =>
            state with
            {
                Survival = (hasEffect(0) ? state : vacant).Survival,
                Growth = (hasEffect(1) ? state : vacant).Growth,
                Fecundity = [.. state.Fecundity.Select((factor, i) => hasEffect(2 + i) ? factor : vacant.Fecundity[i])],
            }
        );
    }
}
