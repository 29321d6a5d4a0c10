using Quadrat.Statistics.Families;
using Quadrat.Statistics.Formulas;

namespace Quadrat.Statistics.Designs;

/// <summary>A model's linear predictors, once the levels of its factors are known. Fitting and prediction share it.</summary>
public sealed class ModelDesign
{
    private readonly HashSet<string> _numbers;

    /// <param name="factorLevels">For each factor and any categorical response, with the reference first.</param>
    /// <param name="numbers">The columns of numbers. One of them is a factor only where <c>factor()</c> surrounds it.</param>
    public ModelDesign(
        ModelFormula formula,
        IReadOnlyDictionary<string, string[]> factorLevels,
        IEnumerable<string>? numbers = null
    )
    {
        _numbers = [.. numbers ?? []];
        Formula = formula;
        FactorLevels = factorLevels;
        Categories = formula.Family.HasCategories ? factorLevels[formula.Response.Label] : [];
        Family = formula.Family.WithCategories(Categories);
        Constants =
        [
            .. Family
                .Parameters.Where(parameter => formula.ParameterOf(parameter.Name) is null)
                .Where(parameter => !parameter.IsScale || formula.Additions.HasSigma),
        ];
        Predictors = Expand(new TermCoding(LevelsOf, formula.FittedConstants, qualifyLevels: false));
        if (RepeatedName() is not null)
        {
            Predictors = Expand(new TermCoding(LevelsOf, formula.FittedConstants, qualifyLevels: true));
        }

        if (RepeatedName() is { } name)
        {
            throw new FormulaException($"Two terms would be named \"{name}\". Take one out, or rename its column.");
        }
    }

    public ModelFormula Formula { get; }

    public IReadOnlyDictionary<string, string[]> FactorLevels { get; }

    public Family Family { get; }

    /// <summary>Empty unless the response is a label.</summary>
    public IReadOnlyList<string> Categories { get; }

    public IReadOnlyList<LinearPredictor> Predictors { get; }

    /// <summary>The family's parameters that are one value for all rows.</summary>
    public IReadOnlyList<FamilyParameter> Constants { get; }

    /// <summary>Whether the family's thresholds take the place of an intercept.</summary>
    public bool HasThresholds => Constants.Any(parameter => parameter.IsThreshold);

    /// <summary>Whether each category but the reference has a predictor, in place of one for the mean.</summary>
    public bool HasPredictorForEachCategory => Family is CategoricalFamily;

    /// <summary>The sets of group columns whose effects are correlated, with any additive ones last.</summary>
    public IReadOnlyList<IReadOnlyList<GroupColumn>> Blocks =>
        [
            .. Predictors
                .OrderBy(predictor => Formula.IsAdditive(predictor.Name))
                .SelectMany(predictor => predictor.GroupColumns)
                .GroupBy(column => (column.Grouping, column.Block), (_, columns) => columns.ToList()),
        ];

    /// <summary>The levels of a covariate that is a column of them; null for any other.</summary>
    public string[]? LevelsOf(Covariate covariate) =>
        covariate.Column is { } column && (covariate.IsFactor || !_numbers.Contains(column))
            ? FactorLevels.GetValueOrDefault(column)
            : null;

    /// <summary>Whether some term reads a column as a number, even if another reads it as a factor.</summary>
    internal bool IsReadAsNumber(string column) =>
        !FactorLevels.ContainsKey(column)
        || Formula.Covariates.Any(covariate => covariate.Column == column && LevelsOf(covariate) is null)
        || Formula.Arithmetic.Any(part => part.Names().Contains(column));

    private List<LinearPredictor> Expand(TermCoding coding)
    {
        if (HasPredictorForEachCategory)
        {
            var names = Categories.Skip(1).Select(category => $"to_{category}");
            return [.. names.Select(name => Expand(coding, name, name, Formula.Predictors.Values.Single()))];
        }

        return
        [
            .. Formula.Predictors.Select(predictor => Expand(coding, predictor.Key, PrefixOf(predictor.Key), predictor.Value)),
        ];
    }

    private string PrefixOf(string predictor) => Formula.ParameterOf(predictor)?.Prefix ?? (Formula.IsNonLinear ? predictor : "");

    private LinearPredictor Expand(TermCoding coding, string name, string prefix, LinearFormula formula)
    {
        var groupColumns = new List<GroupColumn>();
        foreach (var (position, term) in formula.GroupTerms.Index())
        {
            foreach (var column in coding.Columns(term.Terms, prefix))
            {
                // A block spans every term with its id, or else one term, or else under a double bar one column.
                var block = term.Id ?? $"{name}|{position}|{(term.IsCorrelated ? "" : column.Name)}";
                groupColumns.Add(new GroupColumn(term.Grouping, block, column));
            }
        }

        // Factors are coded as they would be beside the intercept that thresholds replace.
        var columns = HasThresholds
            ? coding.Columns([.. formula.Terms.Prepend(Term.Intercept).Distinct()], prefix)[1..]
            : coding.Columns(formula.Terms, prefix);
        var (lines, curves) = coding.Smooths(formula, prefix);
        return new LinearPredictor(name, prefix, [.. columns, .. lines], formula.Offset, groupColumns, curves);
    }

    /// <summary>The first name that two terms share; null if all differ.</summary>
    private string? RepeatedName()
    {
        var names = new List<string>();
        foreach (var predictor in Predictors)
        {
            names.AddRange(predictor.Columns.Select(column => column.Name));
            names.AddRange(predictor.GroupColumns.Select(column => column.ScaleName));
            names.AddRange(predictor.Smooths.Select(smooth => smooth.ScaleName));
        }

        names.AddRange(Constants.Select(parameter => parameter.Name));
        return names.GroupBy(name => name).FirstOrDefault(same => same.Count() > 1)?.Key;
    }
}
