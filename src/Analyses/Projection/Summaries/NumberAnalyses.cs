using Quadrat.Analyses.Projection.Configuration;
using Quadrat.Analyses.Projection.Demography;
using Quadrat.Analyses.Projection.Kernels;
using Quadrat.Analyses.Projection.LifeCycles;
using Quadrat.Analyses.Projection.Rates;
using Quadrat.Analyses.Projection.Terms;
using Quadrat.Statistics.Randomness;

namespace Quadrat.Analyses.Projection.Summaries;

/// <summary>Records what follows from the numbers of individuals in one draw: any equilibrium, and the forecast.</summary>
/// <param name="census">The number in each class for the forecast to start from; null for the stable structure.</param>
internal sealed class NumberAnalyses(ProjectionModel model, ProjectionDraws draws, double[]? census, ulong seed)
{
    private readonly ProjectionSettings _settings = model.Settings;
    private readonly ScenarioSet _scenarios = model.LifeCycle.Scenarios;

    private ClassLayout Layout => model.Layout;

    /// <param name="years">The values of each year that the forecast can draw.</param>
    public void Record(StableState stable, List<RateValues> years)
    {
        var settled = model.IsDensityDependent ? RecordEquilibria(stable) : null;
        RecordForecast(stable, Today(stable, settled), years);
    }

    /// <returns>The baseline's.</returns>
    private Equilibrium RecordEquilibria(StableState stable)
    {
        var typical = stable.Kernel.Values;
        var found = new List<Equilibrium>();
        foreach (var (index, scenario) in _scenarios.Analysed.Index())
        {
            var equilibrium = Equilibrium.Find(Layout, model.Routes[index], typical, Shares(stable, index), stable.Lambda[index]);
            found.Add(equilibrium);
            foreach (var state in Layout.States)
            {
                var number = equilibrium.Problem is null ? state.TotalOf(equilibrium.Population) : double.NaN;
                draws.States[ProjectionDraws.Equilibrium, scenario.Name, state.Name].Add(number);
            }

            if (equilibrium.Problem is { } problem)
            {
                draws.Reasons.Add((ProjectionDraws.Equilibrium, scenario.Name, problem));
            }
            else if (!equilibrium.IsExtinct)
            {
                draws.Notice(SurvivalCheck.Of(model.Routes[index], typical.Among(equilibrium.Population)));
            }
        }

        return found[_scenarios.BaselineIndex];
    }

    private static double[] Shares(StableState stable, int scenario) =>
        double.IsNaN(stable.Lambda[scenario]) ? stable.Founders[scenario] : stable.Structure[scenario];

    /// <summary>The observed individuals, or else the equilibrium, or else one individual with the stable structure.</summary>
    private double[] Today(StableState stable, Equilibrium? settled)
    {
        var isPersistent = settled is { IsExtinct: false } && settled.Population.Sum() < 1e12;
        var usual = isPersistent ? settled!.Population : Shares(stable, _scenarios.BaselineIndex);
        return census is null ? usual : ForecastStart.Completed(census, usual, Layout);
    }

    private void RecordForecast(StableState stable, double[] today, List<RateValues> years)
    {
        var forecast = new Forecast(Layout, stable.Kernel.Scenarios, years, model.IsDensityDependent);
        var starts = _scenarios.Analysed.Select(scenario => Forecast.StartOf(scenario, today, Layout)).ToList();
        List<double[]>? path = null;
        for (var replicate = 1; replicate <= _settings.Replicates && _settings.ForecastYears > 0; replicate++)
        {
            // With one kind of year, every replicate takes the same path.
            if (path is null || years.Count > 1)
            {
                var random = new RandomStream(seed, stable.Kernel.Values.Draw, replicate);
                var sequence = PopulationPaths.YearSequence(random, years.Count, _settings.ForecastYears);
                double[] atStart = [.. starts.Select(_ => 1.0)];
                path = [atStart, .. forecast.Through(sequence, starts)];
            }

            foreach (var (year, multiples) in path.Index())
            {
                foreach (var (scenario, multiple) in _scenarios.Analysed.Zip(multiples))
                {
                    draws.Forecast[scenario.Name, year].Add(multiple);
                }
            }
        }

        draws.Notice(forecast.Findings);
    }
}
