using Quadrat.Core.Problems;

namespace Quadrat.Analyses.Mutualism;

/// <summary>Warns of a scenario that introduces less than it seems to, which would pass for a failed invasion.</summary>
internal sealed class ScenarioFindings(IReadOnlyList<Species> species, NetworkDynamics dynamics)
{
    public IEnumerable<Finding> Of(NetworkScenario scenario, bool isSwept)
    {
        var roles = species.Select(one => one.Role).Distinct().ToList();
        foreach (var role in scenario.Add.Except(roles, StringComparer.OrdinalIgnoreCase))
        {
            var problem = $"The scenario {scenario.Name} adds the role \"{role}\", which no species has.";
            yield return new Finding(Severity.Warning, "Unknown role", $"{problem} {Spelling.Suggest(role, roles)}");
        }

        var tooFew = species.Where(one => scenario.Adds(one) && dynamics.StartingShare * one.IdealCapacity < dynamics.Threshold);
        var names = tooFew.Select(one => one.Name).ToList();
        if (names.Count > 0)
        {
            var message =
                $"The scenario {scenario.Name} introduces {Wording.FirstFew(names, separator: ", ")} at an abundance that "
                + "already counts as lost. Raise starting_share, or lower extinction_below.";
            yield return new Finding(Severity.Warning, "Lost on arrival", message);
        }

        if (isSwept && scenario.Add.Count == 0)
        {
            var message = $"The sweep is empty, since it varies the species that {scenario.Name} adds, and that adds none.";
            yield return new Finding(Severity.Warning, "Nothing to sweep", message);
        }
    }
}
