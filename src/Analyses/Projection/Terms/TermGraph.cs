using Quadrat.Analyses.Projection.Kernels;
using Quadrat.Statistics.Expressions;

namespace Quadrat.Analyses.Projection.Terms;

/// <summary>Makes terms, and gives the one that it already has wherever an equal one is asked for.</summary>
internal sealed class TermGraph
{
    private readonly Dictionary<string, RateTerm> _terms = [];

    /// <param name="key">Says all that decides the term's value.</param>
    public T Shared<T>(string key, Func<T> create)
        where T : RateTerm
    {
        if (!_terms.TryGetValue(key, out var term))
        {
            term = create();
            term.Id = _terms.Count;
            _terms[key] = term;
        }

        return (T)term;
    }

    public RateTerm Number(double value) => Shared($"number {value:R}", () => new FixedTerm(new[] { value }));

    public RateTerm Level(string level) => Shared($"level {level}", () => new FixedTerm(level));

    public RateTerm Sizes(StateClasses state) =>
        ByClass($"size {state.Mesh} {state.Ages}", state, Varies.BySize, index => state.Mesh!.Midpoint(index % state.Bins));

    public RateTerm Ages(StateClasses state) =>
        ByClass($"age {state.Bins} {state.Ages}", state, Varies.ByAge, index => index / state.Bins);

    public RateTerm Named(string name, RateTerm value) => Shared($"rate {value.Id} {name}", () => new NamedTerm(name, value));

    public RateTerm Apply(Operator operation, params RateTerm[] arguments)
    {
        var key = $"{(int)operation} {string.Join(' ', arguments.Select(argument => argument.Id))}";
        return Shared(key, () => new ArithmeticTerm(operation, arguments));
    }

    /// <param name="resolve">Gives the term that a name stands for.</param>
    public RateTerm Of(Expression expression, Func<string, RateTerm> resolve) =>
        expression switch
        {
            Constant constant => Number(constant.Value),
            Variable variable => resolve(variable.Name),
            Operation step => Apply(step.Operator, [.. step.Arguments.Select(argument => Of(argument, resolve))]),
            _ => throw new ArgumentOutOfRangeException(nameof(expression)),
        };

    private FixedTerm ByClass(string key, StateClasses state, Varies varies, Func<int, double> value) =>
        Shared(key, () => new FixedTerm(Enumerable.Range(0, state.Count).Select(value).ToArray(), varies));
}
