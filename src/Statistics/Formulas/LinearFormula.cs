using Quadrat.Statistics.Expressions;

namespace Quadrat.Statistics.Formulas;

/// <summary>A column, or arithmetic on columns. <paramref name="IsFactor"/> is set by <c>factor()</c>.</summary>
public sealed record Covariate(string Label, Expression Value, bool IsFactor = false)
{
    /// <summary>The column's name, where the covariate is one column as it stands.</summary>
    public string? Column => (Value as Variable)?.Name;
}

/// <summary>A product of covariates, equal to the same in any order. The intercept is the empty product.</summary>
public sealed record Term(IReadOnlyList<Covariate> Covariates)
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
public sealed record GroupTerm(IReadOnlyList<Term> Terms, Grouping Grouping, bool IsCorrelated, string? Id);

/// <summary>The right side of a linear formula.</summary>
public sealed record LinearFormula(IReadOnlyList<Term> Terms, Expression Offset, IReadOnlyList<GroupTerm> GroupTerms)
{
    public IEnumerable<Covariate> Covariates =>
        Terms.Concat(GroupTerms.SelectMany(group => group.Terms)).SelectMany(term => term.Covariates);
}
