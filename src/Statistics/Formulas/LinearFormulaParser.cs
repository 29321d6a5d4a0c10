using Quadrat.Statistics.Expressions;
using static Quadrat.Statistics.Formulas.FormulaText;

namespace Quadrat.Statistics.Formulas;

/// <summary>
/// Reads Wilkinson and Rogers' notation as R does, with lme4's group terms and mgcv's smooths. From the tightest to the loosest,
/// the operators are "^", ":", "%in%", "*" and "/", and "+" and "-", and each level has its method. One parser reads one formula.
/// </summary>
internal sealed class LinearFormulaParser
{
    private readonly CovariateParser _covariates;
    private readonly List<GroupTerm> _groupTerms = [];
    private readonly List<SmoothTerm> _smooths = [];
    private Expression _offset = 0;

    /// <summary>The last 0 or 1 decides, inside whatever brackets it stands.</summary>
    private bool _hasIntercept = true;

    /// <summary>Whether what is being read stands after a minus sign.</summary>
    private bool _isRemoved;

    private LinearFormulaParser(CovariateParser covariates) => _covariates = covariates;

    public static LinearFormula Parse(string text, CovariateParser covariates)
    {
        var parser = new LinearFormulaParser(covariates);
        var terms = parser.AllTerms(text, takesExtras: true);
        return new LinearFormula(terms, parser._offset, parser._groupTerms, parser._smooths);
    }

    private static string GroupingColumn(string text) =>
        Name(Argument(text, "factor") ?? Argument(text, "as.factor") ?? text, "a column of groups");

    /// <summary>As in R, terms are ordered by their degree.</summary>
    private List<Term> AllTerms(string text, bool takesExtras)
    {
        var terms = Sum(text, takesExtras).OrderBy(term => term.Covariates.Count).ToList();
        return _hasIntercept ? [Term.Intercept, .. terms] : terms;
    }

    /// <param name="takesExtras">
    /// Whether the sum is added to the predictor as it is, and so may hold offsets, groups and smooths.
    /// </param>
    private List<Term> Sum(string text, bool takesExtras)
    {
        var terms = new List<Term>();
        var summands = Pieces(text, "+-");

        foreach (var (place, (sign, part)) in summands.Index())
        {
            // A sign may open a sum or follow a plus, as in x + -1.
            if (sign == '+' && part.Length == 0 && place < summands.Count - 1)
            {
                continue;
            }

            if (sign == '-')
            {
                _isRemoved = !_isRemoved;
                terms = [.. terms.Except(Crossing(part))];
                _isRemoved = !_isRemoved;
            }
            else
            {
                terms = TermAlgebra.Added(terms, takesExtras ? Summand(part) : Crossing(part));
            }
        }

        return terms;
    }

    /// <summary>An offset, a smooth or a group term is recorded apart, and so gives no terms.</summary>
    private List<Term> Summand(string text)
    {
        if (Argument(text, "offset") is { } offset)
        {
            _offset += _covariates.Arithmetic.Parse(offset);
            return [];
        }

        if (Call.Of(text) is { Function: "s" } smooth)
        {
            _smooths.Add(_covariates.Smooth(smooth));
            return [];
        }

        if (InsideBrackets(text) is not { } inside)
        {
            return Crossing(text);
        }

        var sections = Split(inside, '|');
        if (sections.Count > 1)
        {
            AddGroupTerms(text, sections);
            return [];
        }

        return Sum(inside, takesExtras: true);
    }

    /// <param name="sections">The text between the bars: the terms, any id, and the grouping.</param>
    private void AddGroupTerms(string whole, List<string> sections)
    {
        var terms = sections.Count <= 3 ? new LinearFormulaParser(_covariates).AllTerms(sections[0], takesExtras: false) : [];
        if (terms.Count == 0)
        {
            throw new FormulaException($"\"{whole}\" is not a group term. Write it as (1 | plot) or (1 + size | plot).");
        }

        // A double bar has nothing between its two halves.
        var isCorrelated = sections is not [_, "", _];
        var id = sections.Count == 3 && isCorrelated ? sections[1] : null;

        // site/plot is the grouping site, and then site:plot.
        List<string> columns = [];
        foreach (var nested in Split(sections[^1], '/'))
        {
            columns = [.. columns.Union(Split(nested, Grouping.Separator).Select(GroupingColumn))];
            _groupTerms.Add(new GroupTerm(terms, new Grouping(columns), isCorrelated, id));
        }
    }

    private List<Term> Crossing(string text)
    {
        var pieces = Pieces(text, "*/");

        // R reads 1 / x as a nesting, which nobody who writes it means.
        var isDivision = pieces.Exists(piece => piece.Separator == '/');
        var hasNumber = pieces.Exists(piece => double.TryParse(piece.Text, out var number) && (number != 1 || isDivision));
        if (pieces.Count > 1 && hasNumber)
        {
            throw new FormulaException(FormulaAdvice.NotATerm(text));
        }

        var terms = Nesting(pieces[0].Text);
        foreach (var (symbol, part) in pieces.Skip(1))
        {
            var next = Nesting(part);
            terms = symbol == '*' ? TermAlgebra.Crossed(terms, next) : TermAlgebra.Nested(terms, next);
        }

        return terms;
    }

    private List<Term> Nesting(string text) => SplitAtWord(text, "%in%").Select(Interaction).Aggregate(TermAlgebra.Within);

    private List<Term> Interaction(string text)
    {
        if (SplitAtWord(text, "::") is [var package, _, ..])
        {
            throw new FormulaException($"Quadrat does not load R's packages. Take \"{package}::\" out of \"{text}\".");
        }

        return Split(text, ':').Select(Power).Aggregate(TermAlgebra.Products);
    }

    private List<Term> Power(string text)
    {
        var parts = Split(text, '^');
        var terms = Atom(parts[0]);
        if (parts.Count == 1)
        {
            return terms;
        }

        // R reads x^2 as x, which nobody who writes it means.
        if (terms.Count < 2)
        {
            var ifEstimated = AsName(parts[1]) is { } name
                ? $" If {name} is to be estimated, give each parameter a formula, such as \"{name} ~ 1\"."
                : "";
            throw new FormulaException($"\"{text}\" crosses a term with itself. For a power, write I({text}).{ifEstimated}");
        }

        if (parts.Count > 2 || !int.TryParse(parts[1], out var order) || order < 1)
        {
            throw new FormulaException($"In \"{text}\", follow ^ with the most terms that may interact, as in (a + b + c)^2.");
        }

        return TermAlgebra.Raised(terms, order);
    }

    private List<Term> Atom(string text)
    {
        if (text is "0" or "1")
        {
            // + 1 and - 0 give an intercept; + 0 and - 1 take it away.
            _hasIntercept = text == (_isRemoved ? "0" : "1");
            return [];
        }

        return InsideBrackets(text) is { } inside && Split(inside, '|').Count == 1
            ? Sum(inside, takesExtras: false)
            : [new Term([_covariates.Parse(text)])];
    }
}
