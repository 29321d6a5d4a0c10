using Quadrat.Statistics.Formulas;

namespace Quadrat.Statistics.Designs;

/// <summary>Expands terms into columns with treatment contrasts, by R's rules.</summary>
/// <param name="qualifyLevels">Names a level <c>column_level</c>, for models in which the level alone is ambiguous.</param>
internal sealed class TermCoding(IReadOnlyDictionary<string, string[]> factorLevels, bool qualifyLevels)
{
    public const int MostColumns = 2000;

    public List<DesignColumn> Columns(IReadOnlyList<Term> terms, string prefix)
    {
        var columns = new List<DesignColumn>();
        var spanned = new HashSet<Term>();
        foreach (var term in terms)
        {
            var start = new DesignColumn(term == Term.Intercept ? Join(prefix, "intercept") : prefix, [], 1);
            var expanded = term.Covariates.Aggregate((IEnumerable<DesignColumn>)[start], (partial, covariate) =>
                Times(partial, covariate, spanned.Contains(term.Without(covariate)))
            );
            columns.AddRange(expanded.Take(MostColumns + 1 - columns.Count));
            spanned.Add(term);

            // A factor with a column for every level also spans the term without it.
            spanned.UnionWith(term.Covariates.Where(IsFactor).Select(term.Without));
        }

        return columns.Count <= MostColumns
            ? columns
            : throw new FormulaException(
                $"The formula expands to more than {MostColumns} coefficients. If a column of numbers holds text, mend it; "
                    + "if a factor has many levels, make it a group: (1 | column)."
            );
    }

    private static string Join(string name, string part) => name.Length == 0 ? part : $"{name}.{part}";

    private bool IsFactor(Covariate covariate) => covariate.Column is { } column && factorLevels.ContainsKey(column);

    private IEnumerable<DesignColumn> Times(IEnumerable<DesignColumn> columns, Covariate covariate, bool dropReference) =>
        IsFactor(covariate)
            ? factorLevels[covariate.Label]
                .Skip(dropReference ? 1 : 0)
                .SelectMany(level =>
                    columns.Select(column =>
                        column with
                        {
                            Name = Join(column.Name, qualifyLevels ? $"{covariate.Label}_{level}" : level),
                            Levels = [.. column.Levels, (covariate.Label, level)],
                        }
                    )
                )
            : columns.Select(column =>
                column with
                {
                    Name = Join(column.Name, covariate.Label),
                    Basis = column.Basis * covariate.Value,
                }
            );
}
