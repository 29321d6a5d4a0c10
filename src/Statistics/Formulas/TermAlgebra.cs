namespace Quadrat.Statistics.Formulas;

/// <summary>
/// What a formula's operators do to lists of terms. Every result is in R's order, has no term twice, and is of a size that can
/// be fitted.
/// </summary>
internal static class TermAlgebra
{
    private const int MostTerms = 500;
    private const int HighestDegree = 10;

    /// <summary><c>left + right</c>.</summary>
    public static List<Term> Added(List<Term> left, List<Term> right) => Limited(left.Union(right));

    /// <summary><c>left:right</c>, which is each term of the one times each term of the other.</summary>
    public static List<Term> Products(List<Term> left, List<Term> right)
    {
        var products = right.SelectMany(second => left.Select(first => first.Times(second)));
        return Limited(products.Distinct());
    }

    /// <summary><c>left * right</c>, which is <c>left + right + left:right</c>.</summary>
    public static List<Term> Crossed(List<Term> left, List<Term> right) => Added(Added(left, right), Products(left, right));

    /// <summary><c>inner %in% outer</c>, which is each inner term times every covariate of the outer ones.</summary>
    public static List<Term> Within(List<Term> inner, List<Term> outer)
    {
        var allOuter = outer.Aggregate(Term.Intercept, (all, term) => all.Times(term));
        return Products([allOuter], inner);
    }

    /// <summary><c>outer / inner</c>, which is <c>outer + inner %in% outer</c>.</summary>
    public static List<Term> Nested(List<Term> outer, List<Term> inner) => Added(outer, Within(inner, outer));

    /// <summary><c>(terms)^order</c>, which is the terms and the products of up to that many of them.</summary>
    public static List<Term> Raised(List<Term> terms, int order)
    {
        var raised = terms;
        for (var power = 1; power < Math.Min(order, terms.Count); power++)
        {
            var products = raised.SelectMany(first => terms.Select(first.Times));
            raised = Limited(raised.Union(products));
        }

        return raised;
    }

    private static List<Term> Limited(IEnumerable<Term> terms)
    {
        var firstFew = terms.Take(MostTerms + 1).ToList();
        if (firstFew.Count > MostTerms || firstFew.Exists(term => term.Covariates.Count > HighestDegree))
        {
            throw new FormulaException(
                $"A formula may expand to {MostTerms} terms, each of up to {HighestDegree} columns. Take out some interactions."
            );
        }

        return firstFew;
    }
}
