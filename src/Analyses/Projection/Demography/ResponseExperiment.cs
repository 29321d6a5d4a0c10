using Quadrat.Analyses.Projection.Kernels;
using Quadrat.Analyses.Projection.LifeCycles;
using Quadrat.Analyses.Projection.Rates;

namespace Quadrat.Analyses.Projection.Demography;

/// <summary>
/// A life table response experiment: each scenario's λ less the λ₀ with all its causes undone, split among those causes.
/// λ − λ₀ = v₀ᵀ(K − K₀)w / v₀ᵀw = vᵀ(K − K₀)w₀ / vᵀw₀ exactly. K₀ becomes K one cause at a time; averaging both forms and two
/// opposite orders shares out the interactions, with no remainder.
/// </summary>
internal sealed class ResponseExperiment
{
    // The routes of every scenario with the causes before a cut, and with those from it on.
    private readonly Route[][][] _forward;
    private readonly Route[][][] _backward;

    public ResponseExperiment(IReadOnlyList<RateScenario> scenarios, RouteCompiler compiler)
    {
        // A cause that changes no term, such as a fit that ignores the state, would only add rows of zeros.
        var causes = scenarios.SelectMany(scenario => scenario.Causes, (scenario, cause) => (Scenario: scenario, Cause: cause));
        var effective = causes
            .GroupBy(pair => pair.Cause, pair => pair.Scenario)
            .Where(holders => ChangesRoutes(holders.Key, holders.Last()))
            .Select(holders => holders.Key)
            .ToList();
        Scenarios = [.. scenarios.Select(scenario => scenario with { Causes = [.. scenario.Causes.Intersect(effective)] })];
        var cuts = Enumerable.Range(0, Scenarios.Max(scenario => scenario.Causes.Count) + 1).ToList();
        _forward = [.. cuts.Select(cut => RoutesWith(cause => cause < cut))];
        _backward = [_forward[^1], .. cuts.Skip(1).SkipLast(1).Select(cut => RoutesWith(cause => cause >= cut)), _forward[0]];

        bool ChangesRoutes(Cause cause, RateScenario scenario) =>
            !compiler.RoutesOf(cause.Undo(scenario)).SequenceEqual(compiler.RoutesOf(scenario));

        Route[][] RoutesWith(Func<int, bool> isKept) =>
            [.. Scenarios.Select(scenario => compiler.RoutesOf(scenario.WithOnly(isKept)))];
    }

    /// <summary>The scenarios, each with those of its causes that change anything.</summary>
    public IReadOnlyList<RateScenario> Scenarios { get; }

    public IEnumerable<(string Scenario, string Cause, double Contribution)> Contributions(StableState actual)
    {
        if (_forward.Length == 1)
        {
            return [];
        }

        var neutral = new StableState(KernelOf(_forward[0]));
        var forward = Array.ConvertAll(_forward, Lambda);
        double[][] backward = [forward[^1], .. _backward[1..^1].Select(Lambda), forward[0]];
        var contributions = new List<(string, string, double)>();
        foreach (var (index, scenario) in Scenarios.Index())
        {
            foreach (var (position, cause) in scenario.Causes.Index())
            {
                var added = forward[position + 1][index] - forward[position][index];
                var removed = backward[position][index] - backward[position + 1][index];
                contributions.Add((scenario.Name, cause.Name, (added + removed) / 2));
            }
        }

        return contributions;

        Kernel<double> KernelOf(Route[][] routes) => new(actual.Kernel.Layout, routes, actual.Kernel.Values);

        double[] Lambda(Route[][] routes)
        {
            var kernel = KernelOf(routes);
            var one = StableState.Weighted(neutral.ReproductiveValue, kernel, actual.Structure);
            var other = StableState.Weighted(actual.ReproductiveValue, kernel, neutral.Structure);
            return [.. one.Zip(other, (first, second) => (first + second) / 2)];
        }
    }
}
