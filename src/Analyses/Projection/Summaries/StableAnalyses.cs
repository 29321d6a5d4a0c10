using System.Numerics.Tensors;
using Quadrat.Analyses.Projection.Demography;
using Quadrat.Analyses.Projection.Kernels;
using Quadrat.Analyses.Projection.LifeCycles;
using Quadrat.Analyses.Projection.Rates;

namespace Quadrat.Analyses.Projection.Summaries;

/// <summary>Records, under their names, the figures that follow from one draw's stable state.</summary>
internal sealed class StableAnalyses(ProjectionModel model, ProjectionDraws draws)
{
    private readonly ScenarioSet _scenarios = model.LifeCycle.Scenarios;
    private readonly ClassLayout _layout = model.Layout;
    private readonly TransitionFlows _flows = new(model, draws);
    private readonly ResponseExperiment _experiment = new(model.LifeCycle.Scenarios.Analysed, model.Compiler);

    public void Record(StableState stable)
    {
        RecordLifeHistory(stable);
        RecordStates(stable);
        RecordStructure(stable);
        _flows.Record(stable);
        foreach (var rate in model.LifeCycle.ElasticRates)
        {
            foreach (var (scenario, elasticity) in _scenarios.Analysed.Zip(Elasticities.Of(rate, stable)))
            {
                draws.Elasticities[scenario.Name, rate].Add(elasticity);
            }
        }

        foreach (var (scenario, cause, contribution) in _experiment.Contributions(stable))
        {
            draws.Contributions[scenario, cause].Add(contribution);
        }
    }

    /// <summary>The mean of values over some individuals, or over their classes where there are none.</summary>
    private static double MeanOver(ReadOnlySpan<double> numbers, ReadOnlySpan<double> values)
    {
        var total = TensorPrimitives.Sum(numbers);
        return total > 1e-200 ? TensorPrimitives.Dot(numbers, values) / total : TensorPrimitives.Sum(values) / values.Length;
    }

    private void RecordLifeHistory(StableState stable)
    {
        foreach (var (scenario, life) in _scenarios.Analysed.Zip(LifeHistory.Of(stable)))
        {
            (string, LifeHistoryFigure)[] figures =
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

    private void RecordStates(StableState stable)
    {
        foreach (var (scenario, structure) in _scenarios.Analysed.Zip(stable.Structure))
        {
            var counted = _layout.CountOf(structure);
            foreach (var state in _layout.States.Where(state => !scenario.AbsentStates.ContainsKey(state.Name)))
            {
                draws.States[ProjectionDraws.Share, scenario.Name, state.Name].Add(state.TotalOf(structure));
                draws.States[ProjectionDraws.PerCounted, scenario.Name, state.Name].Add(state.TotalOf(structure) / counted);
            }
        }
    }

    /// <summary>For the baseline: structure as a density over the individuals that have a size, and value in recruits.</summary>
    private void RecordStructure(StableState stable)
    {
        var baseline = _scenarios.BaselineIndex;
        var structure = stable.Structure[baseline];
        var recruit = TensorPrimitives.Dot<double>(stable.ReproductiveValue[baseline], stable.Recruits[baseline]);
        var values = Array.ConvertAll(stable.ReproductiveValue[baseline], value => value / recruit);
        var sized = _layout.Sized.Sum(state => state.TotalOf(structure));
        foreach (var state in _layout.States)
        {
            var meanValue = MeanOver(state.Of(structure), state.Of(values));
            draws.States[ProjectionDraws.ReproductiveValue, _scenarios.Baseline.Name, state.Name].Add(meanValue);
            for (var bin = 0; bin < state.Mesh?.Bins; bin++)
            {
                var byAge = AtEachAge(structure, state, bin);
                var size = state.Mesh.Midpoint(bin);
                draws.Structure["density", state.Name, size].Add(byAge.Sum() / sized / state.Mesh.Width);
                var value = MeanOver(byAge, AtEachAge(values, state, bin));
                draws.Structure[ProjectionDraws.ReproductiveValue, state.Name, size].Add(value);
            }

            for (var age = 0; age < state.State.Ages; age++)
            {
                var bySize = structure.AsSpan(state.StartOf(age), state.Bins);
                draws.Ages[ProjectionDraws.Share, state.Name, age].Add(TensorPrimitives.Sum<double>(bySize));
                var value = MeanOver(bySize, values.AsSpan(state.StartOf(age), state.Bins));
                draws.Ages[ProjectionDraws.ReproductiveValue, state.Name, age].Add(value);
            }
        }
    }

    private static double[] AtEachAge(double[] classes, StateClasses state, int bin) =>
        [.. Enumerable.Range(0, state.Ages).Select(age => classes[state.StartOf(age) + bin])];
}
