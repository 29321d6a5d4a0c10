using Quadrat.Statistics.Expressions;
using Quadrat.Statistics.Formulas;

namespace Quadrat.Statistics.Designs;

/// <summary>Expands terms into columns with treatment contrasts, by R's rules.</summary>
/// <param name="levelsOf">A factor's levels; null for any other covariate.</param>
/// <param name="qualifyLevels">Names a level <c>column_level</c>, for models in which the level alone is ambiguous.</param>
internal sealed class TermCoding(Func<Covariate, string[]?> levelsOf, FittedConstants constants, bool qualifyLevels)
{
    public const int MostColumns = 2000;

    public List<DesignColumn> Columns(IReadOnlyList<Term> terms, string prefix)
    {
        var columns = new List<DesignColumn>();
        foreach (var (place, term) in terms.Index())
        {
            var earlier = terms.Take(place).ToList();
            var stem = term == Term.Intercept ? Join(prefix, "intercept") : prefix;
            IEnumerable<DesignColumn> expanded = [new DesignColumn(stem, [], 1)];
            foreach (var covariate in term.Covariates)
            {
                var dropReference = IsFactor(covariate) && IsSpanned(term.Without(covariate), earlier);
                expanded = Times(expanded, covariate, dropReference);
            }

            columns.AddRange(expanded.Take(MostColumns + 1 - columns.Count));
        }

        RefuseTooMany(columns.Count);
        return columns;
    }

    /// <summary>The straight parts of a formula's smooths, which are coefficients, and their curved parts.</summary>
    public (List<DesignColumn> Lines, List<Smooth> Curves) Smooths(LinearFormula formula, string prefix)
    {
        var lines = new List<DesignColumn>();
        var curves = new List<Smooth>();
        foreach (var (place, term) in formula.Smooths.Index())
        {
            var isLineGiven = IsLineGiven(formula, place);
            var basis = BasisOf(term);
            var whole = new DesignColumn(Join(prefix, term.Argument.Label), [], 1);
            foreach (var part in term.By is null ? [whole] : Times([whole], term.By, dropReference: false))
            {
                // As in mgcv, a curve that multiplies a number is not centred, so it has a level of its own.
                if (term.By is { } by && !IsFactor(by) && !formula.Terms.Contains(new Term([by])))
                {
                    lines.Add(part);
                }

                if (term.Choice.Kind != SplineKind.Cyclic && !isLineGiven)
                {
                    var centred = term.Argument.Value - CentreOf(term);
                    lines.Add(part with { Name = $"{part.Name}.linear", Basis = part.Basis * centred });
                }

                // Only the reference level's slope can be given. The other levels have their differences from it.
                isLineGiven = false;
                curves.Add(new Smooth(basis, term.Argument.Value, part));
                RefuseTooMany(curves.Count * basis.Count);
            }
        }

        return (lines, curves);
    }

    private static string Join(string name, string part) => name.Length == 0 ? part : $"{name}.{part}";

    private static void RefuseTooMany(int columns)
    {
        if (columns > MostColumns)
        {
            throw new FormulaException(
                $"The formula expands to more than {MostColumns} coefficients. If a column of numbers holds text, mend it; "
                    + "if a factor has many levels, make it a group: (1 | column)."
            );
        }
    }

    private static FormulaException NotFitted(SmoothTerm term) => new($"\"{term.Text}\" needs the rows that it is fitted to.");

    /// <summary>Whether another term already gives all rows a slope along the argument of the smooth at this place.</summary>
    private bool IsLineGiven(LinearFormula formula, int place)
    {
        var smooth = formula.Smooths[place];
        var argument = smooth.Argument.Value;
        var isPlain = formula.Terms.Any(term => term.Covariates is [var only] && !IsFactor(only) && only.Value == argument);
        if (smooth.By is not { } by)
        {
            return isPlain;
        }

        var isOfSmooth = formula
            .Smooths.Where((other, otherPlace) => other.By is null || (otherPlace < place && IsFactor(other.By)))
            .Any(other => other.Choice.Kind != SplineKind.Cyclic && other.Argument.Value == argument);
        return IsFactor(by) && (isPlain || isOfSmooth);
    }

    private SplineBasis BasisOf(SmoothTerm term)
    {
        var stored = constants.Of(term.Text, rows => SplineFit.Of(term.Argument.Value.Over(rows), term.Choice, term.Text).Stored);
        return SplineBasis.FromStored(stored ?? throw NotFitted(term), term.Choice.Kind == SplineKind.Cyclic);
    }

    private double CentreOf(SmoothTerm term)
    {
        var stored = constants.Of($"mean of {term.Text}", rows =>
            [term.Argument.Value.Over(rows).Where(double.IsFinite).Average()]
        );
        return stored?[0] ?? throw NotFitted(term);
    }

    private bool IsFactor(Covariate covariate) => covariate.IsComparison || levelsOf(covariate) is not null;

    /// <summary>
    /// Whether earlier terms stand for the rest of a factor's term, so that the factor's reference level is left out.
    /// </summary>
    private bool IsSpanned(Term rest, List<Term> earlier)
    {
        // Without an intercept, the first factor has all its levels and takes the intercept's place.
        var hasLevel = earlier.Contains(Term.Intercept) || earlier.Exists(term => term.Covariates.Any(IsFactor));
        return earlier.Contains(rest) || (hasLevel && earlier.Exists(term => rest.Covariates.All(term.Covariates.Contains)));
    }

    /// <summary>Each column times each of a covariate's levels or columns.</summary>
    private IEnumerable<DesignColumn> Times(IEnumerable<DesignColumn> columns, Covariate covariate, bool dropReference)
    {
        var skipped = dropReference ? 1 : 0;
        if (levelsOf(covariate) is { } levels)
        {
            return levels.Skip(skipped).SelectMany(level => columns.Select(column => WithLevel(column, level)));
        }

        var ownColumns = covariate.Columns.Skip(skipped);
        return ownColumns.SelectMany(own => columns.Select(column => WithValue(column, own.Label, own.Value)));

        DesignColumn WithLevel(DesignColumn column, string level) =>
            column with
            {
                Name = Join(column.Name, qualifyLevels ? $"{covariate.Label}_{level}" : level),
                Levels = [.. column.Levels, (covariate.Label, level)],
            };

        static DesignColumn WithValue(DesignColumn column, string label, Expression value) =>
            column with
            {
                Name = Join(column.Name, label),
                Basis = column.Basis * value,
            };
    }
}
