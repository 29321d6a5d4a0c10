using Quadrat.Analyses.Projection.Configuration;
using Quadrat.Analyses.Projection.Demography;
using Quadrat.Analyses.Projection.Kernels;
using Quadrat.Analyses.Projection.LifeCycles;
using Quadrat.Analyses.Projection.Rates;
using Quadrat.Analyses.Projection.Summaries;
using Quadrat.Analyses.Projection.Terms;
using Quadrat.Statistics.Randomness;

namespace Quadrat.Analyses.Projection;

/// <summary>Takes one posterior draw at a time through every scenario and analysis.</summary>
internal sealed class DrawProjector
{
    // The doubled mesh costs four times the rest, so beyond these sizes only one draw in ten is checked on it.
    private const int MostBinsCheckedAlways = 500;
    private const int MostClassesCheckedAlways = 5000;

    private readonly ProjectionModel _model;
    private readonly ProjectionSettings _settings;
    private readonly ScenarioSet _scenarios;
    private readonly List<Route[]> _analysed;
    private readonly StableAnalyses _stableAnalyses;
    private readonly ClassLayout _doubled;
    private readonly Lazy<Route[]> _doubledRoutes;
    private readonly double[]? _census;
    private readonly ulong _seed;

    /// <param name="census">The number in each class for the forecast to start from; null for the stable structure.</param>
    public DrawProjector(ProjectionModel model, double[]? census, ulong seed)
    {
        _model = model;
        _settings = model.Settings;
        _scenarios = model.LifeCycle.Scenarios;
        _analysed = model.Routes[.._scenarios.Analysed.Count];
        Draws = new ProjectionDraws(_scenarios.KeyColumns);
        _stableAnalyses = new StableAnalyses(model, Draws);
        _doubled = model.Layout.WithBins(bins => 2 * bins);
        _doubledRoutes = new(() => new RouteCompiler(model, _doubled).RoutesOf(_scenarios.Baseline));
        _census = census;
        _seed = seed;
    }

    public ProjectionDraws Draws { get; }

    private ClassLayout Layout => _model.Layout;

    public void Project(int draw)
    {
        var typical = new RateValues(draw);
        var main = new StableState(new Kernel<double>(Layout, _analysed, typical));
        var others = new StableState(new Kernel<double>(Layout, _model.Routes[_analysed.Count..], typical));
        Record(ProjectionDraws.Deterministic, [.. main.Lambda, .. others.Lambda]);
        _stableAnalyses.Record(main);
        var settled = _model.IsDensityDependent ? RecordEquilibria(main) : null;

        List<RateValues> years = [.. _model.Years.Select(typical.In)];
        _analysed.ForEach(routes => Draws.Notice(SurvivalCheck.Of(routes, typical)));
        years.ForEach(year => Draws.Notice(SurvivalCheck.Of(_model.BaselineRoutes, year)));
        RecordForecast(draw, Today(main, settled), years.Count > 0 ? years : [typical]);
        if (years.Count > 0)
        {
            RecordStochastic(draw, [.. main.Structure, .. others.Structure], years);
        }

        typical.ReleaseMatrices();
        CheckMesh(draw, main.Lambda[_scenarios.BaselineIndex]);
    }

    private static int[] YearSequence(RandomStream random, int pool, int length) =>
        [.. Enumerable.Range(0, length).Select(_ => random.Next(pool))];

    private void Record(string measure, double[] byScenario)
    {
        foreach (var (keys, scenario) in _scenarios.Rows)
        {
            Draws.GrowthRates[[measure, .. keys]].Add(byScenario[_scenarios.IndexOf(scenario)]);
        }
    }

    private void CheckMesh(int draw, double lambda)
    {
        var isLarge = Layout.Length > MostClassesCheckedAlways || Layout.States.Any(state => state.Bins > MostBinsCheckedAlways);
        if (Layout.Sized.Any() && (!isLarge || draw % 10 == 0))
        {
            var values = new RateValues(draw);
            var finer = new StableState(new Kernel<double>(_doubled, [_doubledRoutes.Value], values));
            Draws.MeshChange[ProjectionDraws.Deterministic].Add(finer.Lambda[0] - lambda);
            values.ReleaseMatrices();
        }
    }

    private void RecordStochastic(int draw, double[][] start, List<RateValues> years)
    {
        var sequence = YearSequence(new RandomStream(_seed, draw), years.Count, _settings.Years);
        Draws.SimulationErrors[ProjectionDraws.Stochastic].Add(Simulate(ProjectionDraws.Stochastic, years));
        if (_model.LifeCycle.StateColumn is not null)
        {
            Simulate(ProjectionDraws.Synchronous, years.ConvertAll(year => year.Synchronous()));
        }

        double Simulate(string measure, List<RateValues> pool)
        {
            var estimates = Trajectory.StochasticLambda(
                start,
                new YearKernels(Layout, _model.Routes, pool),
                sequence,
                _settings.Discarded
            );
            Record(measure, Array.ConvertAll(estimates, estimate => estimate.Lambda));
            pool.Union(years).ToList().ForEach(year => year.ReleaseMatrices());
            return estimates[_scenarios.BaselineIndex].Error;
        }
    }

    /// <returns>The baseline's.</returns>
    private Equilibrium RecordEquilibria(StableState stable)
    {
        var typical = stable.Kernel.Values;
        var found = new List<Equilibrium>();
        foreach (var (index, scenario) in _scenarios.Analysed.Index())
        {
            var equilibrium = Equilibrium.Find(Layout, _analysed[index], typical, Shares(stable, index), stable.Lambda[index]);
            found.Add(equilibrium);
            foreach (var state in Layout.States)
            {
                var number = equilibrium.Problem is null ? state.TotalOf(equilibrium.Population) : double.NaN;
                Draws.States[ProjectionDraws.Equilibrium, scenario.Name, state.Name].Add(number);
            }

            if (equilibrium.Problem is { } problem)
            {
                Draws.Reasons.Add((ProjectionDraws.Equilibrium, scenario.Name, problem));
            }
            else if (!equilibrium.IsExtinct)
            {
                Draws.Notice(SurvivalCheck.Of(_analysed[index], typical.Among(equilibrium.Population)));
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
        return _census is null ? usual : ForecastStart.Completed(_census, usual, Layout);
    }

    private void RecordForecast(int draw, double[] today, List<RateValues> years)
    {
        var forecast = new Forecast(Layout, _analysed, years, _model.IsDensityDependent);
        var starts = _scenarios.Analysed.Select(scenario => Forecast.StartOf(scenario, today, Layout)).ToList();
        List<double[]>? path = null;
        for (var replicate = 1; replicate <= _settings.Replicates && _settings.ForecastYears > 0; replicate++)
        {
            // With one kind of year, every replicate takes the same path.
            if (path is null || years.Count > 1)
            {
                var sequence = YearSequence(new RandomStream(_seed, draw, replicate), years.Count, _settings.ForecastYears);
                path =
                [
                    [.. starts.Select(_ => 1.0)],
                    .. forecast.Through(sequence, starts),
                ];
            }

            foreach (var (year, multiples) in path.Index())
            {
                foreach (var (scenario, multiple) in _scenarios.Analysed.Zip(multiples))
                {
                    Draws.Forecast[scenario.Name, year].Add(multiple);
                }
            }
        }

        Draws.Notice(forecast.Findings);
    }
}
