using Quadrat.Analyses.Projection.LifeCycles;
using Quadrat.Analyses.Projection.Rates;
using Quadrat.Analyses.Projection.Summaries;
using Quadrat.Analyses.Projection.Terms;
using Quadrat.Core.Problems;

namespace Quadrat.Analyses.Projection.Findings;

/// <summary>What the projected draws show that a reader should know before trusting them.</summary>
internal sealed class ProjectionFindings(ProjectionModel model, ProjectionDraws draws)
{
    private const double NoticeableMeshChange = 0.001;
    private const double SeriousMeshChange = 0.01;
    private const double NoticeableSimulationError = 0.005;
    private const double NoticeableShareOutside = 0.25;
    private const double SeriousShareOutside = 0.75;
    private const double NoticeableShareBeyondData = 0.2;

    public IEnumerable<Finding> All() =>
        [
            .. draws.Notices.Select(notice => notice with { Column = null }),
            .. Mesh(),
            .. Undefined(),
            .. Equilibria(),
            .. Years(),
            .. Ends().DistinctBy(finding => finding.Place).Select(finding => finding.Finding),
            .. BeyondData(),
            .. Omissions(),
        ];

    private IEnumerable<Finding> Mesh()
    {
        var change = draws.MeshChange[ProjectionDraws.Deterministic].Select(Math.Abs).DefaultIfEmpty(0).Average();
        if (change > NoticeableMeshChange)
        {
            var bins = string.Join(" and ", model.Layout.Sized.Select(state => state.Bins).Distinct());
            var severity = change > SeriousMeshChange ? Severity.Unreliable : Severity.Warning;
            yield return new(
                severity,
                "coarse mesh",
                $"Doubling the mesh of {bins} bins changes λ by {change:G2} on average. Raise mesh."
            );
        }
    }

    private IEnumerable<Finding> Undefined()
    {
        var failures = draws.GrowthRates.Rows.Max(row => row.Samples.Count(double.IsNaN));
        if (failures > 0)
        {
            var isAtZeroDensity = model.BaselineRoutes.Any(route => new RateValues(0).Numbers(route.Amount) is [double.NaN]);
            var message = isAtZeroDensity
                ? "A rate has no finite value at zero density, so λ and what follows from it are undefined. "
                    + "The equilibrium is not affected."
                : $"λ did not converge in {failures} of {model.Settings.Draws} draws, so it is undefined. "
                    + "Check the rates at the ends of the mesh.";
            yield return new(Severity.Warning, "growth rate undefined", message);
        }
        else if (draws.Transitions.Rows.Any(row => row.Samples.Exists(double.IsNaN)))
        {
            yield return new(
                Severity.Warning,
                "reproductive value undefined",
                "Reproductive value, and what follows from it, is undefined: nothing persists, "
                    + "or sizes that recruits never reach outlast the rest."
            );
        }
        else
        {
            var baseline = model.LifeCycle.Scenarios.Baseline.Name;
            var undefined = model.LifeCycle.ElasticRates.Where(rate => draws.Elasticities[baseline, rate].Exists(double.IsNaN));
            foreach (var rate in undefined)
            {
                var message =
                    $"λ jumps where \"{rate}\" crosses a threshold, so that rate has no elasticity. Vary it in a scenario.";
                yield return new(Severity.Note, "elasticity undefined", message);
            }
        }
    }

    private IEnumerable<Finding> Equilibria() =>
        from scenario in model.LifeCycle.Scenarios.Analysed
        let reason = draws.WhyUndefined(ProjectionDraws.Equilibrium, scenario.Name, model.Settings.Draws)
        where reason is not null
        let inScenario = scenario == model.LifeCycle.Scenarios.Baseline ? "" : $" in the scenario {scenario.Name}"
        select new Finding(Severity.Warning, "no equilibrium", $"There is no stable equilibrium{inScenario}: {reason}.");

    private IEnumerable<Finding> Years()
    {
        if (model.Years.Count == 1)
        {
            yield return new(
                Severity.Warning,
                "one year",
                $"Only {model.Years[0].Label} can be drawn, so λ_S and the forecast repeat that year."
            );
        }
        else if (model.Years.Count > 0 && draws.SimulationError() is > NoticeableSimulationError and var error)
        {
            var message = $"λ_S has a standard error of {error:G2} from the luck of its simulated years. Raise stochastic.years.";
            yield return new(Severity.Warning, "few simulated years", message);
        }

        if (model.LifeCycle.Environment is { } table && model.Environment.UsedColumns.Count == 0)
        {
            yield return new(
                Severity.Warning,
                "environment unused",
                $"No rate or fit uses a column of {table}. Check their names."
            );
        }
    }

    private IEnumerable<(Place Place, Finding Finding)> Ends()
    {
        foreach (var route in model.BaselineRoutes.Where(route => route.Sizes is not null))
        {
            var size = route.Transition.Size!;
            var share = draws.Outside[route.Number].Average();
            var mesh = route.To.Mesh!;
            var fact =
                $"{100 * share:0.##}% of those who arrive in \"{route.To.Name}\" this way fall outside its sizes, "
                + $"{mesh.Smallest:G4} to {mesh.Largest:G4}";
            if (share > (size.Ends == LifeCycles.Ends.Keep ? NoticeableShareOutside : SeriousShareOutside))
            {
                var severity =
                    share > SeriousShareOutside && route.Sizes!.FittedCentre is not null ? Severity.Unreliable : Severity.Warning;
                var advice = $"{fact}. Check that the size on arrival is on the same scale, and widen size_range.";
                yield return (size.Place, new(severity, "sizes outside the mesh", size.Place.Describe(advice)));
            }
            else if (size.Ends == LifeCycles.Ends.Lose && share > 1e-4)
            {
                yield return (size.Place, new(Severity.Note, "lost at the ends", size.Place.Describe($"{fact}, and are lost.")));
            }
        }
    }

    private IEnumerable<Finding> BeyondData()
    {
        foreach (var (keys, samples) in draws.BeyondData.Rows)
        {
            var fit = $"{keys[0]}";
            var share = samples.Average();
            var isFlat = model.Compiler.BaselineFits.Where(use => use.Rate.Stage == fit).All(use => use.Rate.IsFlatBeyondData);
            if (share > NoticeableShareBeyondData && !isFlat)
            {
                var message =
                    $"{100 * share:F0}% of λ, by elasticity, rests on sizes beyond the data of {fit}. "
                    + $"To hold that rate flat there, write {{ fit = \"{fit}\", beyond_data = \"flat\" }}.";
                yield return new(Severity.Warning, "extrapolation", message);
            }
        }
    }

    /// <summary>A rate that nothing uses is most often a factor that was left out of a transition.</summary>
    private IEnumerable<Finding> Omissions()
    {
        var lifeCycle = model.LifeCycle;
        var routes = model.Routes.SelectMany(scenario => scenario).ToList();
        foreach (var name in lifeCycle.ElasticRates.Where(name => !routes.Exists(route => route.Uses(name))))
        {
            yield return new(
                Severity.Warning,
                "rate unused",
                lifeCycle.Rates[name].Place.Describe($"No transition uses the rate \"{name}\".")
            );
        }

        if (lifeCycle.Transitions.All(transition => transition.Kind == TransitionKind.Survive))
        {
            yield return new(
                Severity.Warning,
                "no reproduction",
                "No transition produces new individuals, so λ is only the pace of loss."
            );
        }
    }
}
