using System.Numerics.Tensors;
using Quadrat.Analyses.Projection.Configuration;
using Quadrat.Analyses.Projection.Demography;

namespace Quadrat.Analyses.Projection.Summaries;

/// <summary>Records, under their names, the figures that follow from one draw's stable state.</summary>
internal static class StableAnalyses
{
    public static void Record(StableState stable, LifeCycleSettings lifeCycle, ProjectionDraws draws)
    {
        RecordLifeHistory(stable, draws);
        RecordStructure(stable, lifeCycle, draws);
        foreach (var (rate, byScenario) in Elasticities.Of(stable))
        {
            foreach (var (scenario, elasticity) in stable.Kernel.Scenarios.Zip(byScenario))
            {
                draws.Elasticities[scenario.Name, rate].Add(elasticity);
            }
        }

        if (lifeCycle.Partners is not null)
        {
            RecordPartnerEffects(stable, lifeCycle, draws);
        }
    }

    private static void RecordLifeHistory(StableState stable, ProjectionDraws draws)
    {
        foreach (var (scenario, life) in stable.Kernel.Scenarios.Zip(LifeHistory.Of(stable)))
        {
            (string, Estimate)[] figures =
            [
                ("r0", life.NetReproductiveRate),
                ("generation_time", life.GenerationTime),
                ("life_expectancy", life.LifeExpectancy),
            ];
            foreach (var (quantity, (value, reason)) in figures)
            {
                draws.LifeHistory[quantity, scenario.Name].Add(value);
                if (reason is not null)
                {
                    draws.Reasons.Add((quantity, scenario.Name, reason));
                }
            }
        }
    }

    /// <summary>With every partner present: structure as a density over plants, and value in recruits.</summary>
    private static void RecordStructure(StableState stable, LifeCycleSettings lifeCycle, ProjectionDraws draws)
    {
        var (rates, structure, value) = (stable.Kernel.Rates, stable.Structure[^1], stable.ReproductiveValue[^1]);
        var plants = TensorPrimitives.Sum<double>(rates.Plants(structure));
        var recruit = TensorPrimitives.Dot<double>(value, rates.Recruit());
        foreach (var (state, partner) in lifeCycle.States.Index())
        {
            foreach (var (bin, size) in rates.Mesh.Midpoints().Index())
            {
                draws.Structure["density", partner, size].Add(rates.Plants(structure, state)[bin] / plants / rates.Mesh.Width);
                draws.Structure["reproductive_value", partner, size].Add(rates.Plants(value, state)[bin] / recruit);
            }
        }

        for (var bank = 0; bank < rates.Banks.Count; bank++)
        {
            draws.SeedBanks["seeds_per_plant", bank + 1].Add(rates.Seeds(structure)[bank] / plants);
            draws.SeedBanks["reproductive_value", bank + 1].Add(rates.Seeds(value)[bank] / recruit);
        }
    }

    private static void RecordPartnerEffects(StableState stable, LifeCycleSettings lifeCycle, ProjectionDraws draws)
    {
        var rates = stable.Kernel.Rates;
        RateSetting[] parts = [lifeCycle.Survival, lifeCycle.Growth, .. lifeCycle.Fecundity];
        var byScenario = ResponseExperiment.Contributions(stable);
        foreach (var (scenario, structure, contributions) in stable.Kernel.Scenarios.Zip(stable.Structure, byScenario))
        {
            var plants = TensorPrimitives.Sum<double>(rates.Plants(structure));
            foreach (var state in scenario.States)
            {
                var share = TensorPrimitives.Sum<double>(rates.Plants(structure, state)) / plants;
                draws.Occupancy[scenario.Name, lifeCycle.States[state]].Add(share);
            }

            foreach (var (part, contribution) in parts.Zip(contributions).Where(_ => scenario.Partners.Count > 0))
            {
                draws.Contributions[scenario.Name, part.Name].Add(contribution);
            }
        }
    }
}
