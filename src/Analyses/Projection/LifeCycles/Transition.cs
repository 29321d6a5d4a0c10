using Quadrat.Statistics.Expressions;

namespace Quadrat.Analyses.Projection.LifeCycles;

/// <summary>Which half of the kernel K = U + F a transition belongs to.</summary>
internal enum TransitionKind
{
    /// <summary>The individual itself moves. These make U.</summary>
    Survive,

    /// <summary>It makes new individuals. These make F.</summary>
    Produce,
}

/// <summary>What becomes of the sizes on arrival that lie outside the mesh.</summary>
internal enum Ends
{
    /// <summary>The end bins take them.</summary>
    Keep,

    /// <summary>The distribution is rescaled to the range.</summary>
    Truncate,

    Lose,
}

/// <summary>One way from a state at this census to a state at the next.</summary>
/// <param name="From">Null until a categorical fit says which states it covers.</param>
/// <param name="To">Null until a categorical fit says which states it leads to.</param>
/// <param name="Amount">The chance of surviving, or the number produced.</param>
/// <param name="Place">Where the amount stands.</param>
internal sealed record Transition(string? From, string? To, TransitionKind Kind, Expression Amount, Place Place)
{
    /// <summary>Null where the state of arrival has no size.</summary>
    public SizeOnArrival? Size { get; init; }

    /// <summary>Null where survivors gain a year and all others start at 0.</summary>
    public int? AgeOnArrival { get; init; }

    /// <summary>The categories of a categorical fit that mean death.</summary>
    public IReadOnlyList<string> Deaths { get; init; } = [];

    public IEnumerable<string> Names => Amount.Names().Union(Size?.Names ?? []);
}

/// <summary>
/// A size a year on, as an expression of at most one random quantity: a distribution's draw, or a fit's response.
/// </summary>
/// <param name="Value">Null where the size stays the same.</param>
/// <param name="Distribution">The distribution that <see cref="Draw"/> comes from, if one is written out.</param>
internal sealed record SizeOnArrival(Place Place, Expression? Value, DistributionCall? Distribution = null, Ends Ends = Ends.Keep)
{
    /// <summary>The name that stands for the random quantity.</summary>
    public const string Draw = ".draw";

    public IEnumerable<string> Names
    {
        get
        {
            var inArguments = (Distribution?.Arguments ?? []).SelectMany(argument => argument.Names());
            return inArguments.Concat(Value?.Names() ?? []).Except([Draw]);
        }
    }
}

/// <summary>A distribution as it is written, such as <c>normal(1 + 0.8 * size, 0.3)</c>.</summary>
internal sealed record DistributionCall(string Name, IReadOnlyList<Expression> Arguments);
