using Quadrat.Statistics.Expressions;
using static Quadrat.Statistics.Formulas.FormulaText;

namespace Quadrat.Statistics.Formulas;

/// <summary>
/// Reads Wilkinson and Rogers' notation with lme4's group terms: ":" binds tightest, then "*", then "+" and "-".
/// </summary>
internal static class LinearFormulaParser
{
    private const int MostTerms = 500;
    private const int HighestDegree = 10;

    public static LinearFormula Parse(string text)
    {
        Expression offset = 0;
        var groupTerms = new List<GroupTerm>();
        var plain = new List<(char, string)>();
        foreach (var (sign, part) in Summands(text))
        {
            if (sign == '+' && Argument(part, "offset") is { } known)
            {
                offset += Arithmetic(known);
            }
            else if (sign == '+' && Argument(part, "") is { } inside && Split(inside, '|') is { Count: > 1 } sections)
            {
                groupTerms.AddRange(GroupTerms(part, sections));
            }
            else
            {
                plain.Add((sign, part));
            }
        }

        return new LinearFormula(WithIntercept(plain), offset, groupTerms);
    }

    private static IEnumerable<GroupTerm> GroupTerms(string whole, List<string> sections)
    {
        var terms = sections.Count <= 3 ? WithIntercept(Summands(sections[0])) : [];
        if (terms.Count == 0)
        {
            throw new FormulaException($"\"{whole}\" is not a group term. Write it as (1 | plot) or (1 + size | plot).");
        }

        var id = sections.Count == 3 ? sections[1] : null;
        List<string> columns = [];
        foreach (var nested in Split(sections[^1], '/'))
        {
            columns = [.. columns.Union(Split(nested, Grouping.Separator).Select(name => Name(name, "a column of groups")))];
            yield return new GroupTerm(terms, new Grouping(columns), IsCorrelated: id is not "", id is "" ? null : id);
        }
    }

    private static List<(char Sign, string Text)> Summands(string text)
    {
        var summands = Pieces(text, "+-");
        return summands is [(_, ""), ('-', _), ..] ? summands[1..] : summands;
    }

    /// <summary>As in R, there is an intercept unless it is taken out, and terms are ordered by their degree.</summary>
    private static List<Term> WithIntercept(List<(char, string)> summands) =>
        [.. Sum([('+', "1"), .. summands]).OrderBy(term => term.Covariates.Count)];

    private static List<Term> Sum(List<(char Sign, string Text)> summands) =>
        summands.Aggregate(new List<Term>(), (terms, summand) => Limited(
                summand switch
                {
                    ('+', "0") => terms.Except([Term.Intercept]),
                    ('+', _) => terms.Union(Crossing(summand.Text)),
                    _ => terms.Except(Crossing(summand.Text)),
                }
            ));

    private static List<Term> Crossing(string text) =>
        Split(text, '*').Select(Interaction).Aggregate((left, right) => Limited(left.Union(right).Union(Products(left, right))));

    private static List<Term> Interaction(string text) => Split(text, ':').Select(Atom).Aggregate(Products);

    private static List<Term> Products(List<Term> left, List<Term> right) =>
        Limited(right.SelectMany(second => left.Select(first => first.Times(second))).Distinct());

    private static List<Term> Atom(string text) =>
        text == "1" ? [Term.Intercept]
        : Argument(text, "") is { } inside ? Sum(Summands(inside))
        : [new Term([CovariateOf(text)])];

    public static Covariate CovariateOf(string text)
    {
        if ((Argument(text, "factor") ?? Argument(text, "as.factor")) is { } argument && Name(argument, "a column") is var factor)
        {
            return new Covariate(factor, new Variable(factor), IsFactor: true);
        }

        RefuseBareArithmetic(text);
        var arithmetic = Argument(text, "I") ?? text;
        var value = Arithmetic(arithmetic);
        return value.Names().Count > 0
            ? new Covariate(AsName(arithmetic) ?? string.Concat(arithmetic.Where(letter => !char.IsWhiteSpace(letter))), value)
            : throw new FormulaException($"\"{text}\" names no column. The only numbers that are terms are 0 and 1.");
    }

    private static void RefuseBareArithmetic(string text)
    {
        var problem =
            text.Length == 0 ? "A term is missing beside a +, -, * or :."
            : Split(text, '|').Count > 1 ? $"Put the group term \"{text}\" in its own brackets and add it: y ~ x + (1 | plot)."
            : Pieces(text, "^/<>=%&!").Count > 1 ? $"\"{text}\" is not a term. For arithmetic, write I({text})."
            : null;
        if (problem is not null)
        {
            throw new FormulaException(problem);
        }
    }

    private static List<Term> Limited(IEnumerable<Term> terms) =>
        terms.Take(MostTerms + 1).ToList() is { Count: <= MostTerms } few
        && few.All(term => term.Covariates.Count <= HighestDegree)
            ? few
            : throw new FormulaException(
                $"A formula may expand to {MostTerms} terms, each of up to {HighestDegree} columns. Take out some interactions."
            );
}
