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
    private readonly FollowedPredictors _followed = new(scope, rate);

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
        var stateFactor = _followed.StateFactor;
        var own = stateFactor is not null && _fit.HasYearEffectsBy(stateFactor) ? Varies.ByYearAndState : Varies.Never;
        var terms = string.Join(',', predictors.Select(given => $"{given.Key}={given.Value.Id}"));
        var key = $"fit {rate.Stage} {string.Join(',', groups)} {terms}";
        var term = _graph.Shared(key, () => new FitTerm(_fit, predictors, groups, yearGroups, own));
        return new FitUse(name, rate, scope.From, term, _held, _sizeInputs, stateFactor);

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
            return Written(column, shared, () => _followed.ValueOf(column) ?? Hold(column));
        }

        return _followed.ValueOf(column);
    }

    /// <param name="former">What the covariate's own name means in its expression.</param>
    private RateTerm Written(string column, CovariateValue value, Func<RateTerm> former)
    {
        var levels = _fit.LevelsOf(column);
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
