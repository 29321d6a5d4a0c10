using Quadrat.Analyses.Projection.LifeCycles;
using Quadrat.Analyses.Projection.Terms;

namespace Quadrat.Analyses.Projection.Rates;

/// <summary>
/// The predictors of a fit that the life cycle itself gives a value: the individual's state, size and age, the number in a
/// state, and the columns of the environment.
/// </summary>
internal sealed class FollowedPredictors(RateScope scope, FitRate rate)
{
    private readonly LifeCycle _lifeCycle = scope.Model.LifeCycle;
    private readonly TermGraph _graph = scope.Graph;
    private readonly LoadedFit _fit = scope.Model.Fits[rate.Stage];

    /// <summary>The factor whose level is the state, once it has been asked for.</summary>
    public string? StateFactor { get; private set; }

    /// <summary>What the life cycle itself knows of a column; null if nothing.</summary>
    public RateTerm? ValueOf(string column)
    {
        var from = scope.From;
        var isPredictor = _fit.Predictors.Contains(column);
        var isState = _lifeCycle.StateColumn is { } factor
            ? column == factor.Name
            : _lifeCycle.AreStates(_fit.LevelsOf(column) ?? []);
        if (isState && rate.FollowsState)
        {
            return StateLevel(column, isPredictor);
        }

        if (column == _lifeCycle.SizeColumn && _fit.RangeOf(column) is not null && rate.FollowsSize && from.Mesh is not null)
        {
            return _graph.Sizes(from);
        }

        if (column == LifeCycle.Age && from.State.Ages is not null)
        {
            RefuseUnfittedAges(from.Ages, isPredictor ? _fit.LevelsOf(column) : null);
            return _graph.Ages(from);
        }

        if (_lifeCycle.StateCountedBy(column) is not null)
        {
            return scope.Resolve(column, rate.Place);
        }

        return isPredictor && scope.Model.Environment.Columns.Contains(column)
            ? scope.Column(column, _fit.LevelsOf(column) is not null)
            : null;
    }

    /// <param name="levels">Null unless the fit takes age as a factor.</param>
    private void RefuseUnfittedAges(int ages, IReadOnlyList<string>? levels)
    {
        var needed = Enumerable.Range(0, ages).Select(age => $"{age}");
        if (levels is not null && needed.Except(levels).FirstOrDefault() is { } absent)
        {
            throw rate.Place.Mistake(
                $"\"{scope.From.Name}\" has the ages 0 to {ages - 1}, but {rate.Stage} has no rows of age {absent}. Change ages, "
                    + "or give the fit's age in terms of the state's, as in covariates = { age = \"min(age + 1, 5)\" }."
            );
        }
    }

    private RateTerm StateLevel(string column, bool isPredictor)
    {
        StateFactor = column;
        var level = rate.SameAs.GetValueOrDefault(scope.From.Name, scope.From.Name);
        var levels = _fit.LevelsOf(column)
            ?? throw rate.Place.Mistake($"{rate.Stage} takes \"{column}\" as a number. Write factor({column}) in its formula.");
        if (isPredictor && !levels.Contains(level))
        {
            var standIn = _lifeCycle.StateColumn is null
                ? $"covariates = {{ {column} = \"{levels[0]}\" }}"
                : $"same_as = {{ {level} = \"{levels[0]}\" }}";
            throw rate.Place.Mistake(
                $"{rate.Stage} has no rows where {column} is \"{level}\", only {string.Join(", ", levels)}. "
                    + $"Correct the state's name, or let another stand in: {{ fit = \"{rate.Stage}\", {standIn} }}."
            );
        }

        return _graph.Level(level);
    }
}
