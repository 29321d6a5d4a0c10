using Quadrat.Analyses.Projection.LifeCycles;
using Quadrat.Core.Configuration;
using Quadrat.Core.Problems;

namespace Quadrat.Analyses.Projection.Configuration;

/// <summary>Reads <c>scenarios</c>: named sets of replaced rates and covariates, each to be compared with the baseline.</summary>
internal static class ScenarioReader
{
    public const string Key = "scenarios";

    /// <param name="replaceable">The rates that a scenario may name.</param>
    public static ScenarioSet Read(Settings settings, RateReader reader, IReadOnlyList<string> replaceable, string baselineName)
    {
        var all = settings.Section(Key);
        List<RateScenario> scenarios = [new(baselineName)];
        foreach (var name in all.Keys)
        {
            var scenario = ReadOne(name, all.Section(name), reader, replaceable);
            if (name == baselineName)
            {
                all.Reject(name, $"\"{name}\" is the name of the life cycle as it stands. Give this scenario another.");
            }
            else if (scenario.Causes.Count == 0)
            {
                all.Reject(
                    name,
                    "Say what the scenario replaces, as in rates = { s = \"0.9 * s\" } or covariates = { rain = 200 }."
                );
            }

            scenarios.Add(scenario);
        }

        var rows = scenarios.ConvertAll(scenario => (Keys: new[] { scenario.Name }, Scenario: scenario));
        return new ScenarioSet(scenarios, Baseline: scenarios[0], KeyColumns: ["scenario"], rows);
    }

    private static RateScenario ReadOne(string name, Settings section, RateReader reader, IReadOnlyList<string> replaceable)
    {
        var replaced = section.Section("rates");
        foreach (var unknown in replaced.Keys.Except(replaceable))
        {
            replaced.Reject(unknown, $"There is no rate \"{unknown}\" to replace. {Spelling.Suggest(unknown, replaceable)}");
        }

        var rates = replaced.Keys.ToDictionary(rate => rate, rate => reader.Read(replaced, rate));
        var covariates = reader.ReadCovariates(section);
        return new RateScenario(name)
        {
            Rates = rates,
            Covariates = covariates,
            Causes =
            [
                .. rates.Keys.Union(covariates.Keys).Select(cause => new Cause(cause, scenario => Without(scenario, cause))),
            ],
        };
    }

    private static RateScenario Without(RateScenario scenario, string name) =>
        scenario with
        {
            Rates = scenario.Rates.Where(rate => rate.Key != name).ToDictionary(),
            Covariates = scenario.Covariates.Where(covariate => covariate.Key != name).ToDictionary(),
        };
}
