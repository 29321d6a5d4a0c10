using Quadrat.Analyses.Projection.LifeCycles;
using Quadrat.Core.Problems;

namespace Quadrat.Analyses.Projection.Configuration;

/// <summary>Finds names that mean nothing, rates that depend on each other, and sizes or ages of states that have none.</summary>
/// <param name="columns">The environment's columns; null while it is unread, when any name may be one.</param>
internal sealed class NameChecks(LifeCycle lifeCycle, IReadOnlyList<string>? columns)
{
    private readonly List<(Place, string)> _mistakes = [];

    public IEnumerable<(Place Place, string Message)> Mistakes()
    {
        foreach (var (name, rate) in lifeCycle.Rates)
        {
            if (name is LifeCycle.Size or LifeCycle.Age || lifeCycle.StateCountedBy(name) is not null)
            {
                _mistakes.Add((rate.Place, $"\"{name}\" has a meaning of its own in a life cycle. Give this rate another name."));
            }
        }

        // A life cycle with rates of its own for every scenario is too large to go through each time a command is planned.
        foreach (var scenario in lifeCycle.Scenarios.Analysed.Where(scenario => scenario.AbsentStates.Count == 0))
        {
            var seen = new HashSet<(string, State?)>();
            foreach (var transition in lifeCycle.Transitions)
            {
                var walk = new Walk(scenario, lifeCycle.StateNamed(transition.From ?? ""), [], seen);
                Follow(transition.Amount.Names(), transition.Place, walk);
                Follow(transition.Size?.Names ?? [], transition.Size?.Place ?? transition.Place, walk);
            }

            // Rates that no transition uses are checked too. Each is a known name, so no mistake needs a place at this level.
            var unplaced = new Walk(scenario, null, [], seen);
            Follow(lifeCycle.Rates.Keys.Union(lifeCycle.Covariates.Keys).Union(scenario.Covariates.Keys), null!, unplaced);
        }

        return _mistakes.Distinct();
    }

    private void Follow(IEnumerable<string> names, Place place, Walk walk)
    {
        foreach (var name in names)
        {
            if (walk.Path.Contains(name))
            {
                var circle = string.Join(" → ", walk.Path.SkipWhile(other => other != name).Append(name));
                _mistakes.Add(
                    (place, $"These rates depend on each other in a circle: {circle}. Write one of them without the rest.")
                );
            }
            else if (name is LifeCycle.Size or LifeCycle.Age)
            {
                CheckTrait(name, place, walk.State);
            }
            else if (lifeCycle.Rates.ContainsKey(name) || IsCovariate(name, walk.Scenario))
            {
                FollowDefinition(name, walk with { Path = [.. walk.Path, name] });
            }
            else if (columns?.Contains(name) == false && lifeCycle.StateCountedBy(name) is null)
            {
                _mistakes.Add((place, $"\"{name}\" is not known. {Spelling.Suggest(name, KnownNames())}"));
            }
        }
    }

    private bool IsCovariate(string name, RateScenario scenario) =>
        lifeCycle.Covariates.ContainsKey(name) || scenario.Covariates.ContainsKey(name);

    private void FollowDefinition(string name, Walk walk)
    {
        if (!walk.Seen.Add((name, walk.State)))
        {
            return;
        }

        if (!lifeCycle.Rates.TryGetValue(name, out var rate))
        {
            CovariateValue?[] values =
            [
                lifeCycle.Covariates.GetValueOrDefault(name),
                walk.Scenario.Covariates.GetValueOrDefault(name),
            ];
            foreach (var value in values.OfType<CovariateValue>())
            {
                Follow(value.SureNames.Except([name]), value.Place, walk);
            }

            return;
        }

        if (walk.Scenario.Rates.TryGetValue(name, out var replacement))
        {
            Follow(replacement.Names.Except([name]), replacement.Place, walk);
            if (!replacement.Names.Contains(name))
            {
                return;
            }
        }

        if (rate is TotalRate total)
        {
            walk = walk with { State = lifeCycle.StateNamed(total.State) };
            if (walk.State is null)
            {
                var states = lifeCycle.States.Select(state => state.Name);
                _mistakes.Add((rate.Place, $"\"{total.State}\" is not a state. {Spelling.Suggest(total.State, states)}"));
            }
        }

        Follow(rate.Names, rate.Place, walk);
    }

    private void CheckTrait(string trait, Place place, State? state)
    {
        var isSize = trait == LifeCycle.Size;
        var isLacking = isSize ? state is { Sizes: null } : state is { Ages: null };
        if (isLacking)
        {
            var remedy = isSize ? "Give a size in the transitions into it." : "Give it ages.";
            _mistakes.Add((place, $"This uses {trait}, but it serves the state \"{state!.Name}\", which has none. {remedy}"));
        }
    }

    private IEnumerable<string> KnownNames() =>
        lifeCycle
            .Rates.Keys.Where(name => !name.StartsWith('.'))
            .Concat([LifeCycle.Size, LifeCycle.Age, .. lifeCycle.Covariates.Keys, .. columns ?? []])
            .Concat(lifeCycle.States.Select(state => LifeCycle.CountPrefix + state.Name));

    /// <summary>Where the search stands: the state of departure, if known, and the names that led here.</summary>
    private sealed record Walk(RateScenario Scenario, State? State, IReadOnlyList<string> Path, HashSet<(string, State?)> Seen);
}
