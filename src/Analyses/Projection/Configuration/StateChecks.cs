using Quadrat.Analyses.Projection.LifeCycles;
using Quadrat.Statistics.Expressions;

namespace Quadrat.Analyses.Projection.Configuration;

/// <summary>The mistakes in how states and transitions fit together that show without any data.</summary>
internal sealed class StateChecks(LifeCycle lifeCycle)
{
    // Published matrices are rounded, so that a column may add up to a little over 1. That is marked, not refused.
    private const double MostAfterRounding = 1.01;

    public static string UnequalMeshes(string from, string to) =>
        $"\"{from}\" and \"{to}\" have different meshes. Give them one size_range and mesh, or write size = \"size\".";

    public IEnumerable<(Place Place, string Message)> Mistakes()
    {
        var complete = lifeCycle.Transitions.Where(step => Has(step.From) && Has(step.To)).ToList();
        var unentered = complete.Count == lifeCycle.Transitions.Count ? Unentered() : [];

        // Without fits there is nothing to wait for, and the projection itself marks an excess.
        var excessive = lifeCycle.HasFits ? lifeCycle.States.SelectMany(state => ExcessSurvival(state, complete)) : [];
        return complete.SelectMany(OfTransition).Concat(unentered).Concat(excessive);

        bool Has(string? state) => state is not null && lifeCycle.StateNamed(state) is not null;
    }

    /// <summary>A range that comes from data can be compared only once they are read.</summary>
    private static bool AreWrittenUnequal(SizeSettings? one, SizeSettings? other) =>
        one is { Limits.Count: 2 }
        && other is { Limits.Count: 2 }
        && (one.Bins != other.Bins || !one.Limits.SequenceEqual(other.Limits));

    private IEnumerable<(Place, string)> OfTransition(Transition transition)
    {
        var from = lifeCycle.StateNamed(transition.From!)!;
        var to = lifeCycle.StateNamed(transition.To!)!;
        var section = transition.Place.Section;
        if (to.Sizes is not null && transition.Size is null)
        {
            yield return (
                new Place(section, "size"),
                $"\"{to.Name}\" has a size, so give the size on arrival, or size = \"same\"."
            );
        }

        if (transition.Size is { Value: null } same && from.Sizes is null)
        {
            yield return (same.Place, $"\"{from.Name}\" has no size to keep. Give a number, a fit or a distribution.");
        }

        if (transition.Size is { Value: null } kept && AreWrittenUnequal(from.Sizes, to.Sizes))
        {
            yield return (kept.Place, UnequalMeshes(from.Name, to.Name));
        }

        if (transition.AgeOnArrival >= (to.Ages ?? 1))
        {
            var ages = to.Ages is null ? "has no ages" : $"has the ages 0 to {to.Ages - 1}";
            yield return (new Place(section, "age"), $"\"{to.Name}\" {ages}. Change ages under its state.");
        }

        if (WrittenOut(transition.Amount, depth: 0) is Constant(var amount))
        {
            if (amount < -1e-12 || !double.IsFinite(amount))
            {
                yield return (transition.Place, $"This is {amount:G4}, but it must be finite and not negative.");
            }
            else if (transition.Kind == TransitionKind.Survive && amount > 1 + 1e-12)
            {
                yield return (
                    transition.Place,
                    $"Survival is {amount:G4}, which is above 1. For new individuals, write produce."
                );
            }
        }
    }

    private IEnumerable<(Place, string)> Unentered() =>
        from state in lifeCycle.States
        where !lifeCycle.Transitions.Any(step => step.To == state.Name && Fills(step))
        select (state.Place, $"Nothing enters the state \"{state.Name}\". Add a transition to it from another, or remove it.");

    /// <summary>
    /// Staying in a state brings nobody into it, unless it is the only one and so holds everybody from the start.
    /// </summary>
    private bool Fills(Transition step) =>
        step.From != step.To || step.Kind == TransitionKind.Produce || lifeCycle.States.Count == 1;

    /// <summary>
    /// Finds, before the fits are waited for, a class out of which the written survivals alone add up to over 1.
    /// </summary>
    private IEnumerable<(Place, string)> ExcessSurvival(State state, List<Transition> transitions)
    {
        string[] known = state.Sizes is { Limits: [_, _] } ? [LifeCycle.Age, LifeCycle.Size] : [LifeCycle.Age];
        var written = transitions
            .Where(step => step.From == state.Name && step.Kind == TransitionKind.Survive)
            .Select(step => (step.Place, Chance: WrittenOut(step.Amount, depth: 0)))
            .Where(step => step.Chance.Names().All(known.Contains))
            .ToList();
        double[] sizes = state.Sizes is { Limits: [var smallest, var largest] }
            ? new Kernels.SizeMesh(smallest, largest, Math.Min(state.Sizes.Bins, 50)).Midpoints()
            : [double.NaN];
        for (var age = 0; age < (state.Ages ?? 1); age++)
        {
            foreach (var size in sizes)
            {
                var sum = written.Sum(step => step.Chance.Evaluate(name => name == LifeCycle.Age ? age : size));
                if (sum > MostAfterRounding)
                {
                    var atSize = double.IsNaN(size) ? "" : $" at size {size:G4}";
                    var atAge = state.Ages is null ? "" : $" at age {age}";
                    return
                    [
                        (
                            written[^1].Place,
                            $"Survival out of \"{state.Name}\" adds up to {sum:G4}{atSize}{atAge}, which is above 1."
                        ),
                    ];
                }
            }
        }

        return [];
    }

    /// <summary>The expression with the expressions of its rates in place of their names, as far as that stays small.</summary>
    private Expression WrittenOut(Expression expression, int depth) =>
        depth > 6 || expression.Size > 200
            ? expression
            : expression.Substitute(name =>
                lifeCycle.Rates.GetValueOrDefault(name) is ExpressionRate rate ? WrittenOut(rate.Value, depth + 1) : null
            );
}
