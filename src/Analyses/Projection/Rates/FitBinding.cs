using Quadrat.Analyses.Projection.LifeCycles;
using Quadrat.Analyses.Projection.Terms;
using Quadrat.Core.Problems;
using Quadrat.Statistics.Expressions;

namespace Quadrat.Analyses.Projection.Rates;

/// <summary>
/// Gives each predictor of a fit its value. The first of these that has one wins: the scenario's covariates, the rate's own, the
/// stage's, the individual's state, size or age, a number in a state, the environment, and the mean in the fit's data.
/// </summary>
internal sealed class FitBinding(RateScope scope, FitRate rate)
{
    private readonly LifeCycle _lifeCycle = scope.Model.LifeCycle;
    private readonly TermGraph _graph = scope.Graph;
    private readonly LoadedFit _fit = scope.Model.Fits[rate.Stage];
    private readonly OrderedDictionary<string, object> _held = [];
    private readonly List<SizeInput> _sizeInputs = [];
    private string? _stateFactor;

    public FitUse Bind(string name)
    {
        var predictors = new OrderedDictionary<string, RateTerm>();
        foreach (var column in _fit.Predictors)
        {
            predictors[column] = WithinData(column, Given(column) ?? Hold(column));
        }

        // A group's effects apply where each of its columns has a level, or is the year.
        var groupings = _fit.Model.Groups;
        var groupColumns = groupings.SelectMany(group => group.Columns).Except([_fit.YearColumn, .. _fit.Predictors]);
        foreach (var column in groupColumns)
        {
            if (Given(column) is { } level)
            {
                predictors[column] = level;
            }
        }

        var included = groupings.Where(group => group.Columns.All(IsKnown)).ToList();
        var ofYears = included.FindAll(group => group.Columns.Contains(_fit.YearColumn));
        string[] groups = [.. included.Except(ofYears).Select(group => group.Name)];
        string[] yearGroups = [.. ofYears.Select(group => group.Name)];
        var own = _stateFactor is not null && _fit.HasYearEffectsBy(_stateFactor) ? Varies.ByYearAndState : Varies.Never;
        var terms = string.Join(',', predictors.Select(given => $"{given.Key}={given.Value.Id}"));
        var key = $"fit {rate.Stage} {string.Join(',', groups)} {terms}";
        var term = _graph.Shared(key, () => new FitTerm(_fit, predictors, groups, yearGroups, own));
        return new FitUse(name, rate, scope.From, term, _held, _sizeInputs, _stateFactor);

        bool IsKnown(string column) =>
            column == _fit.YearColumn || (predictors.ContainsKey(column) && !_held.ContainsKey(column));
    }

    /// <summary>A column's value from any source but the fit's own data; null if none has one.</summary>
    private RateTerm? Given(string column)
    {
        var own = rate.Covariates.GetValueOrDefault(column);
        if (scope.Scenario.Covariates.TryGetValue(column, out var replaced))
        {
            scope.Compiler.MarkUsed(replaced);
            return Written(column, replaced, () => Unreplaced(column, own) ?? Hold(column));
        }

        return Unreplaced(column, own);
    }

    /// <summary>The same without the scenario.</summary>
    private RateTerm? Unreplaced(string column, CovariateValue? own)
    {
        if (own is not null)
        {
            return Written(column, own, () => Unreplaced(column, null) ?? Hold(column));
        }

        if (_lifeCycle.Covariates.TryGetValue(column, out var shared))
        {
            scope.Compiler.MarkUsed(shared);
            return Written(column, shared, () => Followed(column) ?? Hold(column));
        }

        return Followed(column);
    }

    /// <param name="former">What the covariate's own name means in its expression.</param>
    private RateTerm Written(string column, CovariateValue value, Func<RateTerm> former)
    {
        var levels = LevelsOf(column);
        if (levels?.Contains(value.Text) == true)
        {
            return _graph.Level(value.Text);
        }

        var isKnown = value.Value?.Names().All(name => name == column || scope.Knows(name)) == true;
        if (levels is not null && (!isKnown || value.Value is Constant))
        {
            throw value.Place.Mistake($"Give a level of \"{column}\" in {rate.Stage}: {Wording.FirstFew(levels, 20, ", ")}.");
        }

        if (value.Value is null || (value.Value is Variable && !isKnown))
        {
            throw value.Place.Mistake(
                $"\"{column}\" is a number in {rate.Stage}. Give a number, or an expression of known names."
            );
        }

        var isOwnName = column is not (LifeCycle.Size or LifeCycle.Age) && !_lifeCycle.Rates.ContainsKey(column);
        return _graph.Of(value.Value, name => name == column && isOwnName ? former() : scope.Resolve(name, value.Place));
    }

    /// <summary>The levels of a factor, or of a column that only groups have; null for a number.</summary>
    private IReadOnlyList<string>? LevelsOf(string column)
    {
        if (_fit.Predictors.Contains(column))
        {
            return _fit.Model.Levels(column);
        }

        var grouping = _fit.Model.Groups.First(group => group.Columns.Contains(column));
        var position = grouping.Columns.ToList().IndexOf(column);
        return [.. _fit.Model.GroupLevels(grouping.Name).Select(level => level[position]).Distinct()];
    }

    /// <summary>What the life cycle itself knows of a column; null if nothing.</summary>
    private RateTerm? Followed(string column)
    {
        var from = scope.From;
        var isPredictor = _fit.Predictors.Contains(column);
        var isState = _lifeCycle.StateColumn is { } factor ? column == factor.Name : _lifeCycle.AreStates(LevelsOf(column) ?? []);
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
            RefuseUnfittedAges(from.Ages, isPredictor ? LevelsOf(column) : null);
            return _graph.Ages(from);
        }

        if (_lifeCycle.StateCountedBy(column) is not null)
        {
            return scope.Resolve(column, rate.Place);
        }

        return isPredictor && scope.Model.Environment.Columns.Contains(column)
            ? scope.Column(column, LevelsOf(column) is not null)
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
        _stateFactor = column;
        var level = rate.SameAs.GetValueOrDefault(scope.From.Name, scope.From.Name);
        var levels = LevelsOf(column)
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

    private RateTerm Hold(string column)
    {
        var value = _fit.UsualValue(column);
        _held[column] = value;
        return value is double number ? _graph.Number(number) : _graph.Level((string)value);
    }

    /// <summary>
    /// Notes a predictor that changes with size, and keeps it within the fit's data if the rate is to be flat beyond.
    /// </summary>
    private RateTerm WithinData(string column, RateTerm value)
    {
        if (!value.Is(Varies.BySize) || _fit.RangeOf(column) is not { } range)
        {
            return value;
        }

        _sizeInputs.Add(new SizeInput(column, value, range));
        if (!rate.IsFlatBeyondData)
        {
            return value;
        }

        var raised = _graph.Apply(Operator.Max, value, _graph.Number(range.Min));
        return _graph.Apply(Operator.Min, raised, _graph.Number(range.Max));
    }
}
