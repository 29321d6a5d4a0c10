using Quadrat.Analyses.Projection.Kernels;

namespace Quadrat.Analyses.Projection.Demography;

/// <summary>
/// ∂ ln λ / ∂ ln θ = vᵀ (∂K / ∂ ln θ) w / (λ vᵀw), for each vital rate θ scaled at all sizes and states together.
/// </summary>
public static class Elasticities
{
    private const double Step = 1e-4;

    public static IEnumerable<(string Rate, double[] ByScenario)> Of(StableState stable)
    {
        foreach (var (rate, scaled) in Scalings(stable.Kernel.Rates))
        {
            var (more, less) = (Lambda(scaled(1 + Step)), Lambda(scaled(1 - Step)));
            yield return (rate, [.. stable.Lambda.Select((lambda, i) => (more[i] - less[i]) / (2 * Step * lambda))]);
        }

        double[] Lambda(AnnualRates rates)
        {
            var lambda = StableState.Weighted(
                stable.ReproductiveValue,
                new Kernel<double>(rates, stable.Kernel.Scenarios),
                stable.Structure
            );
            if (rates.States[0].Growth != stable.Kernel.Rates.States[0].Growth)
            {
                rates.ReleaseMatrices();
            }

            return lambda;
        }
    }

    /// <summary>Each vital rate's name, with the rates that result from multiplying it by a factor.</summary>
    public static IEnumerable<(string Rate, Func<double, AnnualRates> Scaled)> Scalings(AnnualRates rates)
    {
        yield return ("survival", by => rates.WithStates(state => state with { Survival = Times(state.Survival, by) }));
        // The gain in size, unlike size itself, does not depend on the unit of a logged measurement.
        yield return ("growth", by => WithGrowth((next, size) => next with { Location = size + by * (next.Location - size) }));
        yield return ("growth_spread", by => WithGrowth((next, _) => next with { Scale = by * next.Scale }));
        yield return ("fecundity", rates.WithFecundityTimes);
        foreach (var (index, bank) in rates.Banks.Index())
        {
            yield return ($"germination{index + 1}", by => WithBank(index, bank with { Germination = by * bank.Germination }));
            if (rates.BankAfter(index) is not null)
            {
                yield return ($"seed_survival{index + 1}", by => WithBank(index, bank with { Survival = by * bank.Survival }));
            }
        }

        yield return ("establishment", by => rates with { Establishment = by * rates.Establishment });
        if (rates.States.Count > 1)
        {
            // Vacancy takes up the difference when a scenario restricts turnover.
            yield return ("occupancy", by =>
                rates.WithStates(state => state with { Turnover = [.. state.Turnover.Select(to => Times(to, by))] })
            );
        }

        AnnualRates WithGrowth(Func<SizeDistribution, double, SizeDistribution> change) =>
            rates.WithStates(state => state with { Growth = state.Growth.Changed(change) });

        AnnualRates WithBank(int index, SeedBank changed) =>
            rates with
            {
                Banks = [.. rates.Banks.Select((bank, i) => i == index ? changed : bank)],
            };
    }

    private static double[] Times(double[] values, double factor) => Array.ConvertAll(values, value => value * factor);
}
