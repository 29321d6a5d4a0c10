using System.Numerics.Tensors;
using Quadrat.Analyses.Projection.Configuration;
using Quadrat.Analyses.Projection.Demography;
using Quadrat.Analyses.Projection.Kernels;
using Quadrat.Analyses.Projection.Rates;
using Quadrat.Analyses.Projection.Summaries;
using Quadrat.Core.Problems;
using Quadrat.Statistics.Randomness;

namespace Quadrat.Analyses.Projection;

/// <summary>Takes one posterior draw at a time through every scenario and analysis.</summary>
/// <param name="census">Plants by state and size bin for the forecast to start from; null for the stable structure.</param>
internal sealed class DrawProjector(ProjectionModel model, double[]? census, ulong seed)
{
    private readonly ProjectionSettings _settings = model.Settings;
    private readonly LifeCycle _lifeCycle = new(model, model.Mesh);
    private readonly LifeCycle _doubled = new(model, model.Mesh with { Bins = 2 * model.Mesh.Bins });

    /// <summary>The main scenarios, then those of the other rules that differ from them.</summary>
    private readonly List<Scenario> _distinct =
    [
        .. model.Settings.Scenarios.DistinctBy(scenario => Identity(scenario, model.Settings)),
    ];

    public ProjectionDraws Draws { get; } = new();

    public void Project(int draw)
    {
        var typical = _lifeCycle.In(draw, Year.Typical);
        var main = new StableState(new Kernel<double>(typical, _settings.MainScenarios));
        var others = new StableState(new Kernel<double>(typical, _distinct[_settings.MainScenarios.Count..]));
        Record(ProjectionDraws.Deterministic, [.. main.Lambda, .. others.Lambda]);
        StableAnalyses.Record(main, _settings.LifeCycle, Draws);
        CheckMesh(draw, main.Lambda[^1]);

        double[][] start = [.. main.Structure, .. others.Structure];
        var sequence = YearSequence(new RandomStream(seed, draw), model.Years.Count, _settings.Years);
        var years = RatesByYear(draw, isSynchronous: false);
        Forecast(draw, main, years.Count > 0 ? years : [typical]);
        typical.ReleaseMatrices();
        RecordStochastic(ProjectionDraws.Stochastic, start, years, sequence);
        if (_settings.LifeCycle.Partners is not null)
        {
            RecordStochastic(ProjectionDraws.Synchronous, start, RatesByYear(draw, isSynchronous: true), sequence);
        }
    }

    private static (string, AbsenceRule) Identity(Scenario scenario, ProjectionSettings settings) =>
        (scenario.Name, scenario.Simplest(settings.LifeCycle.States.Count - 1).Rule);

    private static int[] YearSequence(RandomStream random, int pool, int length) =>
        [.. Enumerable.Range(0, length).Select(_ => random.Next(pool))];

    private List<AnnualRates> RatesByYear(int draw, bool isSynchronous) =>
        [.. model.Years.Select(year => _lifeCycle.In(draw, new Year(year, isSynchronous)))];

    private void CheckMesh(int draw, double lambda)
    {
        var (rates, all) = (_doubled.In(draw, Year.Typical), _settings.MainScenarios[^1]);
        Draws.MeshChange[all.Name].Add(new StableState(new Kernel<double>(rates, [all])).Lambda[0] - lambda);
        rates.ReleaseMatrices();
    }

    private void RecordStochastic(string measure, double[][] start, List<AnnualRates> years, int[] sequence)
    {
        if (years.Count > 0)
        {
            var kernels = years.ConvertAll(rates => new Kernel<float>(rates, _distinct));
            Record(measure, Trajectory.StochasticLambda(start, [.. sequence.Select(year => kernels[year])], _settings.Discarded));
            years.ForEach(rates => rates.ReleaseMatrices());
        }
    }

    private void Record(string measure, double[] byDistinctScenario)
    {
        foreach (var scenario in _settings.Scenarios)
        {
            var index = _distinct.FindIndex(other => Identity(other, _settings) == Identity(scenario, _settings));
            Draws.GrowthRates[measure, scenario.Rule.Word(), scenario.Name].Add(byDistinctScenario[index]);
        }
    }

    private void Forecast(int draw, StableState stable, List<AnnualRates> years)
    {
        var (scenarios, rates) = (_settings.MainScenarios, stable.Kernel.Rates);
        var kernels = years.ConvertAll(year => new Kernel<float>(year, scenarios));
        var starts = scenarios.Select(scenario => Founders(rates, stable.Structure[^1], scenario)).ToList();
        for (var replicate = 1; replicate <= _settings.Replicates && _settings.ForecastYears > 0; replicate++)
        {
            var sequence = YearSequence(new RandomStream(seed, draw, replicate), years.Count, _settings.ForecastYears);
            var trajectory = new Trajectory(starts);
            for (var year = 0; year <= sequence.Length; year++)
            {
                var logPlants = (year == 0 ? trajectory : trajectory.After(kernels[sequence[year - 1]])).LogTotals(
                    ..rates.PlantClasses
                );
                foreach (var (scenario, log) in scenarios.Zip(logPlants))
                {
                    Draws.Forecast[scenario.Name, year].Add(year == 0 ? 1 : Math.Exp(Math.Min(log, 700)));
                }
            }
        }
    }

    /// <summary>One plant in all, with its stable share of seeds. The plants of absent partners start vacant.</summary>
    private double[] Founders(AnnualRates rates, double[] stable, Scenario scenario)
    {
        var population = new double[stable.Length];
        TensorPrimitives.Divide(stable, TensorPrimitives.Sum<double>(rates.Plants(stable)), population);
        census?.CopyTo(population, 0);
        foreach (var absent in Enumerable.Range(0, rates.States.Count).Except(scenario.States))
        {
            TensorPrimitives.Add(rates.Plants(population, 0), rates.Plants(population, absent), rates.Plants(population, 0));
            rates.Plants(population, absent).Clear();
        }

        return population;
    }
}
