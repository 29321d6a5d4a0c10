using Quadrat.Analyses.Projection.Configuration;
using Quadrat.Analyses.Projection.LifeCycles;
using Quadrat.Core.Problems;

namespace Quadrat.Analyses.Projection.Rates;

/// <summary>
/// Turns a transition with no <c>to</c> into one for each state that its categorical fit of next year's state leads to.
/// </summary>
internal static class StageMatrix
{
    public static LifeCycle Filled(LifeCycle lifeCycle, IReadOnlyDictionary<string, LoadedFit> fits)
    {
        if (lifeCycle.Transitions.All(transition => transition.To is not null))
        {
            return lifeCycle;
        }

        var filled = lifeCycle with
        {
            Transitions = [.. lifeCycle.Transitions.SelectMany(step => step.To is null ? Cells(step, lifeCycle, fits) : [step])],
        };
        LifeCycleMistakes.ThrowIfAny(new StateChecks(filled).Mistakes());
        return filled;
    }

    private static IEnumerable<Transition> Cells(
        Transition open,
        LifeCycle lifeCycle,
        IReadOnlyDictionary<string, LoadedFit> fits
    )
    {
        var fates = lifeCycle
            .RatesBehind(open.Amount.Names())
            .OfType<FitRate>()
            .Where(rate => rate.Category is null && fits[rate.Stage].Model.Categories.Count > 0)
            .ToList();
        if (fates is not [var fate])
        {
            throw open.Place.Mistake(
                "Name the states in from and to. Only one categorical fit of next year's state can stand for them."
            );
        }

        var fit = fits[fate.Stage];
        var origins = open.From is { } named ? [named] : Origins(fit, open, lifeCycle);
        var destinations = Destinations(fit, open, lifeCycle);
        return from origin in origins from destination in destinations select open with { From = origin, To = destination };
    }

    private static List<string> Origins(LoadedFit fit, Transition open, LifeCycle lifeCycle)
    {
        var states = lifeCycle.States.Select(state => state.Name).ToList();
        var factor = fit.Predictors.FirstOrDefault(column => lifeCycle.AreStates(fit.Model.Levels(column) ?? []));
        if (factor is null)
        {
            throw open.Place.Mistake(
                $"{fit.Stage} has no factor whose levels are this year's states. Add one to its formula, with factor() around it "
                    + "if the states are numbers, or name the states that it serves in from."
            );
        }

        var levels = fit.Model.Levels(factor)!;
        if (levels.Except(states).FirstOrDefault() is { } unknown)
        {
            throw open.Place.Mistake(
                $"In {fit.Stage}, {factor} has the level \"{unknown}\", which is not a state. {Spelling.Suggest(unknown, states)}"
            );
        }

        return [.. states.Intersect(levels)];
    }

    private static List<string> Destinations(LoadedFit fit, Transition open, LifeCycle lifeCycle)
    {
        var states = lifeCycle.States.Select(state => state.Name).ToList();
        var categories = fit.Model.Categories;
        if (open.Deaths.Except(categories).FirstOrDefault() is { } absent)
        {
            throw open.Place.Section.Mistake(
                "death",
                $"{fit.Stage} has no outcome \"{absent}\". {Spelling.Suggest(absent, categories)}"
            );
        }

        // One outcome that is no state must be death. Of two, one may be a state that is misspelt.
        var others = categories.Except(states).Except(open.Deaths).ToList();
        if (others.Count > (open.Deaths.Count == 0 ? 1 : 0))
        {
            throw open.Place.Mistake(
                $"{fit.Stage} has outcomes that are not states: {string.Join(", ", others)}. Declare those that are states, and "
                    + "list those that mean death, as in death = [\"dead\"]."
            );
        }

        if (others.Count + open.Deaths.Count == 0 && open.Amount is Statistics.Expressions.Variable)
        {
            throw open.Place.Mistake(
                $"Every outcome of {fit.Stage} is a state, so nothing would die. "
                    + "Remove the state that means death, or, if the fit "
                    + "is of survivors alone, multiply it by their survival."
            );
        }

        return [.. states.Intersect(categories).Except(open.Deaths)];
    }
}
