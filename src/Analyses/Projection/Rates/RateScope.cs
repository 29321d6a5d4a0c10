using Quadrat.Analyses.Projection.Kernels;
using Quadrat.Analyses.Projection.LifeCycles;
using Quadrat.Analyses.Projection.Terms;
using Quadrat.Core.Problems;
using Quadrat.Statistics.Expressions;

namespace Quadrat.Analyses.Projection.Rates;

/// <summary>What names mean for the individuals that leave one state in one scenario: it turns rates into terms.</summary>
/// <param name="destination">The state that they enter, which is the category that a categorical fit gives the chance of.</param>
/// <param name="pending">The names that are being resolved, here or in the scope that led here.</param>
internal sealed class RateScope(
    RouteCompiler compiler,
    RateScenario scenario,
    StateClasses from,
    string? destination,
    List<string>? pending = null
)
{
    private readonly LifeCycle _lifeCycle = compiler.Model.LifeCycle;
    private readonly Dictionary<string, RateTerm> _resolved = [];
    private readonly List<string> _pending = pending ?? [];

    public RouteCompiler Compiler => compiler;

    public ProjectionModel Model => compiler.Model;

    public TermGraph Graph => compiler.Graph;

    public RateScenario Scenario => scenario;

    public StateClasses From => from;

    /// <summary>The fit whose response is the size on arrival, with the term that stands for its mean on that scale.</summary>
    public (FitRate Rate, RateTerm Centre)? SizeFit { get; init; }

    public RateTerm Of(Expression expression, Place place) => Graph.Of(expression, name => Resolve(name, place));

    public bool Knows(string name) =>
        name is LifeCycle.Size or LifeCycle.Age
        || _lifeCycle.Rates.ContainsKey(name)
        || _lifeCycle.Covariates.ContainsKey(name)
        || scenario.Covariates.ContainsKey(name)
        || _lifeCycle.StateCountedBy(name) is not null
        || Model.Environment.Columns.Contains(name);

    /// <param name="place">Where the name stands.</param>
    public RateTerm Resolve(string name, Place place)
    {
        if (_resolved.TryGetValue(name, out var term))
        {
            return term;
        }

        if (_pending.Contains(name))
        {
            var circle = string.Join(" → ", _pending.SkipWhile(other => other != name).Append(name));
            throw place.Mistake($"These depend on each other in a circle: {circle}. Write one of them without the rest.");
        }

        _pending.Add(name);
        term = _lifeCycle.Rates.ContainsKey(name) ? NamedRate(name) : Covariate(name, scenario.Covariates, place);
        _pending.RemoveAt(_pending.Count - 1);
        _resolved[name] = term;
        return term;
    }

    public RateTerm Column(string column, bool asLevels) =>
        Graph.Shared($"column {asLevels} {column}", () => Model.Environment.TermOf(column, asLevels));

    private RateTerm NamedRate(string name)
    {
        var original = _lifeCycle.Rates[name];
        var value = scenario.Rates.GetValueOrDefault(name) switch
        {
            null => ValueOf(name, original),
            ExpressionRate changed => Graph.Of(changed.Value, other =>
                other == name ? ValueOf(name, original) : Resolve(other, changed.Place)
            ),
            var replacement => ValueOf(name, replacement),
        };

        // An expression that only the expansion of a short form knows needs no name, and without one more of them are equal.
        var term = name.StartsWith('.') && original is ExpressionRate ? value : Graph.Named(name, value);
        compiler.Note(this, name, term);
        return term;
    }

    private RateTerm ValueOf(string name, Rate rate) =>
        rate switch
        {
            ExpressionRate written => Of(written.Value, written.Place),
            TableRate table => Graph.Number(Model.TableValues[table.Reference]),
            TotalRate total => Total(total.State, total.Weight, total.Place),
            FitRate when SizeFit is { } size && size.Rate == rate => size.Centre,
            _ => FitMean(name, (FitRate)rate),
        };

    /// <summary>A scenario's covariate, the stage's, or else a name that has a meaning of its own.</summary>
    private RateTerm Covariate(string name, IReadOnlyDictionary<string, CovariateValue> covariates, Place place)
    {
        if (name is LifeCycle.Size or LifeCycle.Age || !covariates.TryGetValue(name, out var covariate))
        {
            return Former();
        }

        compiler.MarkUsed(covariate);
        var value = covariate.Value ?? throw covariate.Place.Mistake($"An expression uses \"{name}\", so it must be a number.");
        return Graph.Of(value, other => other == name ? Former() : Resolve(other, covariate.Place));

        // What the name means without these covariates.
        RateTerm Former() =>
            covariates == _lifeCycle.Covariates ? BuiltIn(name, place) : Covariate(name, _lifeCycle.Covariates, place);
    }

    private RateTerm BuiltIn(string name, Place place) =>
        name switch
        {
            LifeCycle.Size when from.Mesh is not null => Graph.Sizes(from),
            LifeCycle.Age when from.State.Ages is not null => Graph.Ages(from),
            LifeCycle.Size or LifeCycle.Age => throw place.Mistake(
                $"This uses {name}, but it serves the state \"{from.Name}\", which has none."
            ),
            _ when _lifeCycle.StateCountedBy(name) is { } state => Total(state.Name, 1, place),
            _ when Model.Environment.Columns.Contains(name) => Column(name, asLevels: false),
            _ => throw place.Mistake(
                $"\"{name}\" has no value here. {Spelling.Suggest(name, _lifeCycle.Rates.Keys.Append(LifeCycle.Size))}"
            ),
        };

    private TotalTerm Total(string state, Expression weight, Place place)
    {
        var counted = compiler.Layout.States.FirstOrDefault(classes => classes.Name == state)
            ?? throw place.Mistake($"\"{state}\" is not a state.");
        var weights = new RateScope(compiler, scenario, counted, null, _pending).Of(weight, place);
        return Graph.Shared($"total {weights.Id} {state}", () => new TotalTerm(counted, weights));
    }

    private RateTerm FitMean(string name, FitRate rate)
    {
        var fit = compiler.Bind(this, name, rate).Term;
        var categories = fit.Fit.Model.Categories.ToList();
        int? category = null;
        var isMeanScore = fit.Fit.HasScores && rate.Category is null && !_lifeCycle.AreStates(categories);
        if (categories.Count > 0 && !isMeanScore)
        {
            var wanted = rate.Category ?? destination ?? "";
            category = categories.IndexOf(wanted);
            if (category < 0)
            {
                return rate.MayLackCategory
                    ? Graph.Number(0)
                    : throw rate.Place.Mistake(
                        $"{rate.Stage} has no outcome \"{wanted}\". Name one as category. {Spelling.Suggest(wanted, categories)}"
                    );
            }
        }

        var key = $"mean {fit.Id} {category} {rate.Role} {rate.Reading}";
        var mean = Graph.Shared(key, () => new FitMeanTerm(fit, rate, from, category, Model.Scale.ForMean(rate, fit.Fit)));
        return rate.Power == 1 ? mean : Graph.Apply(Operator.Power, mean, Graph.Number(rate.Power));
    }
}
