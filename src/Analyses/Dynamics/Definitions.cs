using Quadrat.Core.Configuration;
using Quadrat.Statistics.Expressions;

namespace Quadrat.Analyses.Dynamics;

/// <summary>Named numbers and expressions that may use one another, in any order.</summary>
internal sealed class Definitions
{
    public const string Time = "t";

    private const int GreatestSize = 20_000;
    private const int GreatestDepth = 400;
    private const int LongestChain = 20;

    private readonly Dictionary<string, WrittenExpression> _written = [];
    private readonly Dictionary<string, Expression> _expanded = [];
    private readonly HashSet<string> _inProgress = [];

    /// <param name="definitions">A later one replaces an earlier one of its name.</param>
    public Definitions(IEnumerable<KeyValuePair<string, WrittenExpression>> definitions)
    {
        foreach (var (name, definition) in definitions)
        {
            _written[name] = definition;
        }
    }

    public WrittenExpression this[string name] => _written[name];

    /// <summary>Rejects a name that an earlier section, or time, has already taken.</summary>
    public static void RejectTaken(Settings section, IEnumerable<string> taken)
    {
        foreach (var name in section.Keys.Intersect(taken.Append(Time)))
        {
            section.Reject(name, $"\"{name}\" already names {(name == Time ? "time" : "something else")}. Choose another name.");
        }
    }

    /// <summary>The same definitions, but with some names left as they are.</summary>
    public Definitions Without(IEnumerable<string> names) => new(_written.ExceptBy(names, definition => definition.Key));

    /// <summary>The expression with every definition written out.</summary>
    public Expression Expand(WrittenExpression written)
    {
        var expanded = written.Expression.Substitute(Expand);
        return expanded.Size <= GreatestSize && expanded.Depth <= GreatestDepth
            ? expanded
            : throw written.Mistake(
                $"With its definitions written out this has over {GreatestSize} terms or {GreatestDepth} levels. Simplify it."
            );
    }

    /// <summary>The value of an expression that must not change as the system runs.</summary>
    public double Number(WrittenExpression written) =>
        Expand(written) switch
        {
            Constant(var value) when double.IsFinite(value) => value,
            Constant(var value) => throw written.Mistake($"This comes to {value}. It must be a finite number."),
            var varying => throw written.Mistake($"This must be a fixed number, so it cannot use \"{varying.Names()[0]}\"."),
        };

    private Expression? Expand(string name)
    {
        if (!_expanded.TryGetValue(name, out var expanded) && _written.TryGetValue(name, out var definition))
        {
            if (!_inProgress.Add(name) || _inProgress.Count > LongestChain)
            {
                throw definition.Mistake(
                    $"\"{name}\" is defined in terms of itself, or through over {LongestChain} other names. Give it a value."
                );
            }

            expanded = Expand(definition);
            _expanded[name] = expanded;
            _inProgress.Remove(name);
        }

        return expanded;
    }
}
