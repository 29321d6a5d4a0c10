namespace Quadrat.Analyses.Projection.Terms;

/// <summary>What a term's value changes with.</summary>
[Flags]
internal enum Varies
{
    Never = 0,
    BySize = 1,
    ByAge = 2,
    ByYear = 4,

    /// <summary>With year effects that differ from state to state.</summary>
    ByYearAndState = 8,
    ByDensity = 16,
    ByDraw = 32,
}

/// <summary>
/// One step in computing a life cycle's rates. Equal steps are one term (see <see cref="TermGraph"/>), so whatever scenarios and
/// states have in common is computed once, down to their matrices.
/// </summary>
internal abstract class RateTerm(Varies own, params IReadOnlyList<RateTerm> inputs)
{
    /// <summary>Tells the term from all others in its graph.</summary>
    public int Id { get; set; }

    public Varies Varies { get; protected init; } = inputs.Aggregate(own, (all, input) => all | input.Varies);

    /// <summary>The named rates that it is computed from.</summary>
    public HashSet<string> Rates { get; } = [.. inputs.SelectMany(input => input.Rates)];

    public bool Is(Varies varies) => (Varies & varies) != 0;

    /// <summary>
    /// Mostly numbers: one for each class of the state of departure, or one for all. Whoever reads them must not change them.
    /// </summary>
    public abstract object Compute(RateValues values);
}

/// <summary>Reads the numbers of a term, which has either one for each class or one for all.</summary>
internal static class ClassValues
{
    /// <summary>A class's value among those for each class, or the one for all.</summary>
    public static double At(this double[] values, int index) => values[values.Length == 1 ? 0 : index];
}
