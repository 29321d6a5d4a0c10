using Quadrat.Analyses.Projection.Configuration;
using Quadrat.Analyses.Projection.Demography;
using Quadrat.Analyses.Projection.Kernels;
using Quadrat.Analyses.Projection.LifeCycles;
using Quadrat.Analyses.Projection.Rates;
using Quadrat.Analyses.Projection.Summaries;
using Quadrat.Analyses.Projection.Terms;
using Quadrat.Core.Problems;
using Quadrat.Statistics.Randomness;

namespace Quadrat.Analyses.Projection;

/// <summary>Takes one posterior draw at a time through every scenario and analysis.</summary>
internal sealed class DrawProjector
{
    // The doubled mesh costs four times the rest, so beyond these sizes only some draws are checked on it.
    private const int MostBinsCheckedAlways = 500;
    private const int MostClassesCheckedAlways = 5000;
    private const int CheckedOneIn = 50;

    private readonly ProjectionModel _model;
    private readonly ProjectionSettings _settings;
    private readonly ScenarioSet _scenarios;
    private readonly List<Route[]> _analysed;
    private readonly StableAnalyses _stableAnalyses;
    private readonly NumberAnalyses _numberAnalyses;
    private readonly ClassLayout _doubled;
    private readonly Lazy<Route[]> _doubledRoutes;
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
        _numberAnalyses = new NumberAnalyses(model, Draws, census, seed);
        _doubled = model.Layout.WithBins(bins => 2 * bins);
        _doubledRoutes = new(() => new RouteCompiler(model, _doubled).RoutesOf(_scenarios.Baseline));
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

        List<RateValues> years = [.. _model.Years.Select(typical.In)];
        CheckSurvival(typical, years);
        _numberAnalyses.Record(main, years.Count > 0 ? years : [typical]);
        if (years.Count > 0)
        {
            RecordStochastic(draw, [.. main.Structure, .. others.Structure], years);
        }

        typical.ReleaseMatrices();
        CheckMesh(draw, main.Lambda[_scenarios.BaselineIndex]);
    }

    private void Record(string measure, double[] byScenario)
    {
        foreach (var (keys, scenario) in _scenarios.Rows)
        {
            Draws.GrowthRates[[measure, .. keys]].Add(byScenario[_scenarios.IndexOf(scenario)]);
        }
    }

    private void CheckSurvival(RateValues typical, List<RateValues> years)
    {
        foreach (var routes in _analysed)
        {
            Draws.Notice(SurvivalCheck.Of(routes, typical));
        }

        foreach (var year in years)
        {
            Draws.Notice(SurvivalCheck.Of(_model.BaselineRoutes, year));
        }
    }

    private void CheckMesh(int draw, double lambda)
    {
        var isLarge = Layout.Length > MostClassesCheckedAlways || Layout.States.Any(state => state.Bins > MostBinsCheckedAlways);
        if (!Layout.Sized.Any() || (isLarge && draw % CheckedOneIn != 0))
        {
            return;
        }

        var values = new RateValues(draw);
        var changes = Draws.MeshChange[ProjectionDraws.Deterministic];
        try
        {
            var finer = new StableState(new Kernel<double>(_doubled, [_doubledRoutes.Value], values));
            changes.Add(finer.Lambda[0] - lambda);
        }
        catch (PipelineException mistake)
        {
            // The finer midpoints reach nearer to the ends of the range, where a rate may have no valid value.
            changes.Add(double.NaN);
            Draws.Notice([
                new Finding(Severity.Warning, "mesh unchecked", $"λ could not be checked on a doubled mesh. {mistake.Message}"),
            ]);
        }

        values.ReleaseMatrices();
    }

    private void RecordStochastic(int draw, double[][] start, List<RateValues> years)
    {
        var sequence = PopulationPaths.YearSequence(new RandomStream(_seed, draw), years.Count, _settings.Years);
        var error = Simulate(ProjectionDraws.Stochastic, years);
        Draws.SimulationErrors[ProjectionDraws.Stochastic].Add(error);
        if (_model.LifeCycle.StateColumn is not null)
        {
            Simulate(ProjectionDraws.Synchronous, years.ConvertAll(year => year.Synchronous()));
        }

        // Records λ_S of every scenario, and gives the standard error of the baseline's.
        double Simulate(string measure, List<RateValues> pool)
        {
            var kernels = new YearKernels(Layout, _model.Routes, pool);
            var estimates = PopulationPaths.StochasticLambda(start, kernels, sequence, _settings.Discarded);
            Record(measure, Array.ConvertAll(estimates, estimate => estimate.Lambda));
            foreach (var year in pool.Union(years))
            {
                year.ReleaseMatrices();
            }

            return estimates[_scenarios.BaselineIndex].Error;
        }
    }
}
