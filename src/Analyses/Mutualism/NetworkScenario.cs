using Quadrat.Core.Configuration;
using Quadrat.Core.Problems;
using Quadrat.Statistics.Expressions;

namespace Quadrat.Analyses.Mutualism;

/// <summary>One stretch of a network's history: who is there, who arrives, and how the environment changes.</summary>
/// <param name="From">The scenario whose final abundances this one starts with; null starts empty.</param>
/// <param name="Add">The roles of the species that are introduced at the start.</param>
/// <param name="Change">How far the optima have moved towards their final values at time <c>t</c>.</param>
internal sealed record NetworkScenario(string Name, string? From, IReadOnlyList<string> Add, Expression Change)
{
    public const string Time = "t";

    public bool Adds(Species species) => Add.Contains(species.Role, StringComparer.OrdinalIgnoreCase);

    public static IReadOnlyList<NetworkScenario> Read(Settings settings)
    {
        var section = settings.Section("scenarios");
        var scenarios = new List<NetworkScenario>();
        foreach (var name in section.Keys)
        {
            var scenario = section.Section(name);
            var from = scenario.OptionalText("from");
            if (from is not null && scenarios.All(earlier => earlier.Name != from))
            {
                var advice = Spelling.Suggest(from, scenarios.Select(earlier => earlier.Name));
                scenario.Reject("from", $"No earlier scenario is named \"{from}\". {advice}");
            }

            var change = scenario.Has("change") ? scenario.Expression("change", [Time]) : 0;
            scenarios.Add(new NetworkScenario(name, from, scenario.Texts("add"), change));
        }

        if (scenarios.Count == 0)
        {
            settings.Reject("scenarios", "Give at least one scenario.");
        }

        return scenarios;
    }
}
