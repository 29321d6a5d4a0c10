using Quadrat.Analyses.Projection.Kernels;
using Quadrat.Statistics.Expressions;

namespace Quadrat.Analyses.Projection.Terms;

/// <summary>Makes terms, and gives the one that it already has wherever an equal one is asked for.</summary>
internal sealed class TermGraph
{
    private readonly Dictionary<string, Term> _terms = [];

    /// <param name="key">Says all that decides the term's value.</param>
    public T Shared<T>(string key, Func<T> create)
        where T : Term
    {
        if (!_terms.TryGetValue(key, out var term))
        {
            term = create();
            term.Id = _terms.Count;
            _terms[key] = term;
        }

        return (T)term;
    }

    public Term Number(double value) => Shared($"number {value:R}", () => new FixedTerm(new[] { value }));

    public Term Level(string level) => Shared($"level {level}", () => new FixedTerm(level));

    public Term Sizes(StateClasses state) =>
        ByClass($"size {state.Mesh} {state.Ages}", state, Varies.BySize, index => state.Mesh!.Midpoint(index % state.Bins));

    public Term Ages(StateClasses state) =>
        ByClass($"age {state.Bins} {state.Ages}", state, Varies.ByAge, index => index / state.Bins);

    public Term Named(string name, Term value) => Shared($"rate {value.Id} {name}", () => new NamedTerm(name, value));

    public Term Apply(Operator operation, params Term[] arguments)
    {
        var key = $"{(int)operation} {string.Join(' ', arguments.Select(argument => argument.Id))}";
        return Shared(key, () => new ArithmeticTerm(operation, arguments));
    }

    /// <param name="resolve">Gives the term that a name stands for.</param>
    public Term Of(Expression expression, Func<string, Term> resolve) =>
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
