using Quadrat.Analyses.Projection.Configuration;
using Quadrat.Analyses.Projection.Kernels;
using Quadrat.Analyses.Projection.LifeCycles;
using Quadrat.Analyses.Projection.Terms;
using Quadrat.Core.Problems;

namespace Quadrat.Analyses.Projection.Rates;

/// <summary>
/// Turns a life cycle's transitions into routes on one layout of classes, for any scenario. Not for use across threads.
/// </summary>
internal sealed class RouteCompiler(ProjectionModel model, ClassLayout layout)
{
    private readonly LifeCycle _lifeCycle = model.LifeCycle;
    private readonly Dictionary<(FitRate, StateClasses, RateScenario?), FitUse> _bound = [];
    private readonly Dictionary<(SizeOnArrival, StateClasses, RateScenario), ArrivalTerm> _arrivals = [];
    private readonly HashSet<CovariateValue> _usedCovariates = [];
    private readonly List<FitUse> _fitUses = [];
    private readonly HashSet<string> _pastRecruitment = model.LifeCycle.ReachedAliveFrom(
        model.LifeCycle.States.Where(state => state.IsCounted)
    );

    public ProjectionModel Model => model;

    public ClassLayout Layout => layout;

    public TermGraph Graph { get; } = new();

    /// <summary>Each fit in each state that it serves, in the scenarios compiled so far.</summary>
    public IReadOnlyList<FitUse> FitUses => _fitUses;

    /// <summary>Each named rate of the baseline, in each state that it serves.</summary>
    public OrderedDictionary<(string Rate, StateClasses State), RateTerm> BaselineRates { get; } = [];

    /// <summary>Those of <see cref="FitUses"/> that no scenario has put in the place of the life cycle's own.</summary>
    public IEnumerable<FitUse> BaselineFits =>
        _fitUses.Where(use => _lifeCycle.Rates[use.Name] == use.Rate).DistinctBy(use => (use.Name, use.From));

    public Route[] RoutesOf(RateScenario scenario)
    {
        var routes = new List<Route>();
        foreach (var (number, transition) in _lifeCycle.Transitions.Index())
        {
            if (!scenario.AbsentStates.ContainsKey(transition.From!) && !scenario.AbsentStates.ContainsKey(transition.To!))
            {
                routes.Add(RouteOf(number, transition, scenario));
            }
        }

        return [.. routes];
    }

    /// <summary>
    /// Compiles the curves that the report draws though no route needs them, as a chance that is 1 less the others.
    /// </summary>
    public void AddCategoryCurves()
    {
        var curves = _lifeCycle.ShownRates.Where(shown =>
            shown.IsCurve && _lifeCycle.Rates[shown.Rate] is FitRate { Category: not null }
        );
        foreach (var curve in curves)
        {
            foreach (var state in layout.Sized)
            {
                new RateScope(this, _lifeCycle.Scenarios.Baseline, state, null).Resolve(curve.Rate, state.State.Place);
            }
        }
    }

    public FitUse Bind(RateScope scope, string name, FitRate rate)
    {
        // Only covariates can make a fit differ between scenarios.
        var hasCovariates = rate.Covariates.Count + _lifeCycle.Covariates.Count + scope.Scenario.Covariates.Count > 0;
        var key = (rate, scope.From, hasCovariates ? scope.Scenario : null);
        if (!_bound.TryGetValue(key, out var use))
        {
            use = new FitBinding(scope, rate).Bind(name);
            _bound[key] = use;
            _fitUses.Add(use);
            if (_lifeCycle.StateColumn is not null && use.Term.Is(Varies.ByYearAndState))
            {
                use.Term.InEachState ??= [.. layout.Sized.Select(state => InState(state, scope.Scenario, name, rate))];
            }
        }

        return use;
    }

    public void MarkUsed(CovariateValue covariate) => _usedCovariates.Add(covariate);

    /// <summary>Keeps a rate's term among <see cref="BaselineRates"/>, if the scope is the baseline's.</summary>
    public void Note(RateScope scope, string rate, RateTerm term)
    {
        if (ReferenceEquals(scope.Scenario, _lifeCycle.Scenarios.Baseline))
        {
            BaselineRates.TryAdd((rate, scope.From), term);
        }
    }

    /// <summary>A misspelt covariate would leave the real one at its mean. Call this once every scenario is compiled.</summary>
    public void RefuseUnusedCovariates()
    {
        var given = _lifeCycle.Covariates.Concat(_lifeCycle.Scenarios.All.SelectMany(scenario => scenario.Covariates));
        foreach (var (name, covariate) in given.Where(covariate => !_usedCovariates.Contains(covariate.Value)))
        {
            var known = model.Fits.Values.SelectMany(fit => fit.Predictors).Concat(model.Environment.UsedColumns).ToList();
            var problem = known.Contains(name)
                ? $"Every fit that has \"{name}\" is given a value of its own, so this one does nothing. Remove it."
                : $"No fit has a predictor \"{name}\" to hold, and no expression uses it. {Spelling.Suggest(name, known)}";
            throw covariate.Place.Mistake(problem);
        }
    }

    private FitTerm InState(StateClasses state, RateScenario scenario, string name, FitRate rate) =>
        new FitBinding(new RateScope(this, scenario, state, null), rate).Bind(name).Term;

    private Route RouteOf(int number, Transition transition, RateScenario scenario)
    {
        var from = layout[transition.From!];
        var to = layout[transition.To!];
        var scope = new RateScope(this, scenario, from, to.Name);
        var value = scope.Of(transition.Amount, transition.Place);
        var amount = Graph.Shared($"amount {value.Id}", () => new AmountTerm(value, from, transition.Place));
        var isBirth = transition.Kind == TransitionKind.Produce;
        var isRecruitment = to.State.IsCounted && (isBirth || !_pastRecruitment.Contains(from.Name));
        var flows = (isBirth ? Flows.Birth : Flows.Survival) | (isRecruitment ? Flows.Recruitment : 0);
        return new Route(number, transition, from, to, flows, amount, SizesOf(transition, scope, to));
    }

    private ArrivalTerm? SizesOf(Transition transition, RateScope scope, StateClasses to)
    {
        if (transition.Size is not { } size)
        {
            return null;
        }

        if (size.Value is null)
        {
            return scope.From.Mesh == to.Mesh
                ? null
                : throw size.Place.Mistake(StateChecks.UnequalMeshes(scope.From.Name, to.Name));
        }

        var key = (size, scope.From, scope.Scenario);
        if (!_arrivals.TryGetValue(key, out var arrival))
        {
            arrival = new ArrivalCompiler(scope, transition, to.Mesh!).Compile();
            _arrivals[key] = arrival;
        }

        return arrival;
    }
}
