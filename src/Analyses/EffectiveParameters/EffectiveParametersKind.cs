using Quadrat.Analyses.Dynamics;
using Quadrat.Analyses.Gillespie;
using Quadrat.Core.Configuration;
using Quadrat.Core.Problems;
using Quadrat.Core.Stages;

namespace Quadrat.Analyses.EffectiveParameters;

/// <summary>Asks what parameters the deterministic equations would need in order to follow a simulation's mean.</summary>
public sealed class EffectiveParametersKind : IStageKind
{
    private const int FewestBlocks = 20;

    public string Name => "effective_parameters";

    public StageAction Plan(IStagePlanner stage)
    {
        var settings = stage.Settings;
        var simulation = stage.Settings.Text("simulation");
        var simulations = stage.StageKinds.Where(other => other.Value == GillespieKind.KindName).Select(other => other.Key);
        if (!simulations.Contains(simulation))
        {
            throw settings.Mistake(
                "simulation",
                $"There is no gillespie stage \"{simulation}\". {Spelling.Suggest(simulation, simulations)}"
            );
        }

        var plan = new SimulationPlan(stage.SettingsOf(simulation)!, simulation);
        var request = Read(settings, plan, stage.Name);
        var sums = stage.Table($"{simulation}.{SimulationSummary.SumsTable}", settings, "simulation");
        var loadSeries = SeriesInput.Declare(plan.Design.Series, stage, plan.Design.Until);
        stage.Gives(StageOutput.Main, "parameters", "fitted");
        return run =>
        {
            var series = loadSeries(run);
            var scenarios = plan.Design.Scenarios;
            var allSums = run.Read(sums).Numbers(ReplicateSums.SumColumn);
            var sumsPerScenario = allSums.Length / scenarios.Count;
            var fits = run.Work.MapWithProgress(scenarios.Count, i =>
            {
                var job = plan.Job(scenarios[i], series, run.Seed);
                var tally = plan.EmptyTally(job);
                tally.AddSums(allSums.AsSpan(i * sumsPerScenario, sumsPerScenario));
                return new MeanPathFit(request, plan.Design, job, tally);
            });
            return Summarise(fits);
        };
    }

    private static MeanPathRequest Read(Settings settings, SimulationPlan plan, string stageName)
    {
        var free = Chosen(settings, "free", plan.Design.ParameterNames) ?? [];
        if (free.Count == 0)
        {
            settings.Reject("free", "Name the parameters to fit.");
        }

        if (plan.Blocks < FewestBlocks)
        {
            settings.Reject("simulation", $"The bootstrap needs {FewestBlocks} blocks or more. Set blocks = 50 in that stage.");
        }

        return new MeanPathRequest(
            free,
            Chosen(settings, "match", plan.Design.States) ?? plan.Design.States,
            WrittenExpression.ReadResults(settings, "quantities", plan.Design.ParameterNames, stageName, free),
            settings.Integer("fewest_replicates", 20, min: 1),
            settings.Integer("bootstrap", 1000, min: 20, max: 100_000)
        );
    }

    private static List<string>? Chosen(Settings settings, string key, IReadOnlyList<string> choices)
    {
        foreach (var unknown in settings.Texts(key).Except(choices))
        {
            settings.Reject(key, $"\"{unknown}\" is not in the simulation. {Spelling.Suggest(unknown, choices)}");
        }

        return settings.Texts(key).Count > 0 ? [.. settings.Texts(key).Distinct()] : null;
    }

    private static StageOutput Summarise(MeanPathFit[] fits)
    {
        var output = new StageOutput();
        var tables = new ScenarioTables();
        foreach (var fit in fits)
        {
            fit.AddTo(tables, output);
            if (fit.Problem is { } problem)
            {
                output.Report(new Finding(Severity.Warning, "no effective parameters", $"{fit.Scenario.Label}: {problem}"));
            }

            if (fit.Unused.Count > 0)
            {
                var message =
                    $"{fit.Scenario.Label}: no rate depends on {string.Join(", ", fit.Unused)}, so there is no estimate. "
                    + "Only the parameters of rates can be free, and not those of starting counts or interventions.";
                output.Report(new Finding(Severity.Warning, "parameter not fitted", message));
            }
        }

        return tables.AddTo(output);
    }
}
