using Quadrat.Statistics.Expressions;

namespace Quadrat.Statistics.Formulas;

/// <summary>A column, or arithmetic on columns. <paramref name="IsFactor"/> is set by <c>factor()</c>.</summary>
public sealed record Covariate(string Label, Expression Value, bool IsFactor = false)
{
    /// <summary>The column's name, where the covariate is one column as it stands.</summary>
    public string? Column => Value is Variable(var name) && name == Label ? name : null;

    /// <summary>Whether it is a test, which is a factor of two levels.</summary>
    public bool IsComparison { get; init; }

    /// <summary>
    /// What it puts in a design unless it is a column of levels: itself, a polynomial's degrees, or a test's two outcomes.
    /// </summary>
    internal IReadOnlyList<(string Label, Expression Value)> Columns { get; init; } = [(Label, Value)];

    public bool Equals(Covariate? other) => other?.Label == Label && other.Value == Value && other.IsFactor == IsFactor;

    public override int GetHashCode() => HashCode.Combine(Label, IsFactor);
}

/// <summary>A product of covariates, equal to the same in any order. The intercept is the empty product.</summary>
internal sealed record Term(IReadOnlyList<Covariate> Covariates)
{
    public static Term Intercept { get; } = new([]);

    public Term Times(Term other) => new([.. Covariates.Union(other.Covariates)]);

    public Term Without(Covariate covariate) => new([.. Covariates.Where(other => other != covariate)]);

    public bool Equals(Term? other) => other?.Covariates.Count == Covariates.Count && Covariates.All(other.Covariates.Contains);

    public override int GetHashCode() => Covariates.Aggregate(0, (hash, covariate) => hash ^ covariate.GetHashCode());
}

/// <summary>The columns whose combinations are the levels of a group, as in <c>year:ant</c>.</summary>
public sealed record Grouping(IReadOnlyList<string> Columns)
{
    public const char Separator = ':';

    public string Name => string.Join(Separator, Columns);

    public bool Equals(Grouping? other) => other?.Columns.SequenceEqual(Columns) == true;

    public override int GetHashCode() => Name.GetHashCode();
}

/// <summary><c>(terms | id | grouping)</c>. Effects that share an id and a grouping are correlated across formulas.</summary>
internal sealed record GroupTerm(IReadOnlyList<Term> Terms, Grouping Grouping, bool IsCorrelated, string? Id);

/// <summary>The bases that a smooth's <c>bs</c> can choose: "tp", "cr" and "cc".</summary>
internal enum SplineKind
{
    ThinPlate,
    Cubic,
    Cyclic,
}

/// <summary>The basis that a smooth asks for.</summary>
/// <param name="Size">The k of mgcv; null for the usual.</param>
/// <param name="Period">The two ends of a cycle; null for the least and the greatest value.</param>
internal sealed record SplineChoice(SplineKind Kind, int? Size, (double From, double To)? Period);

/// <summary><c>s(argument, by = …)</c>, as its <paramref name="Text"/> gives it.</summary>
internal sealed record SmoothTerm(string Text, Covariate Argument, SplineChoice Choice, Covariate? By);

/// <summary>The right side of a linear formula.</summary>
internal sealed record LinearFormula(
    IReadOnlyList<Term> Terms,
    Expression Offset,
    IReadOnlyList<GroupTerm> GroupTerms,
    IReadOnlyList<SmoothTerm> Smooths
)
{
    /// <summary>The covariates outside group terms.</summary>
    public IEnumerable<Covariate> PopulationCovariates =>
        Terms
            .SelectMany(term => term.Covariates)
            .Concat(Smooths.SelectMany(smooth => new[] { smooth.Argument, smooth.By }).OfType<Covariate>());

    public IEnumerable<Covariate> Covariates =>
        PopulationCovariates.Concat(GroupTerms.SelectMany(group => group.Terms).SelectMany(term => term.Covariates));
}
