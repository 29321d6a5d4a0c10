using Quadrat.Core.Tables;
using Quadrat.Statistics.Families;
using Quadrat.Statistics.Formulas;

namespace Quadrat.Statistics.Designs;

/// <summary>A model's linear predictors, once the levels of its factors are known. Fitting and prediction share it.</summary>
public sealed class ModelDesign
{
    /// <param name="factorLevels">For each factor and any categorical response, with the reference first.</param>
    public ModelDesign(ModelFormula formula, IReadOnlyDictionary<string, string[]> factorLevels)
    {
        (Formula, FactorLevels) = (formula, factorLevels);
        Categories = formula.Family is CategoricalFamily ? factorLevels[formula.Response.Label] : [];
        Predictors = Expand(new TermCoding(factorLevels, qualifyLevels: false));
        if (RepeatedName() is not null)
        {
            Predictors = Expand(new TermCoding(factorLevels, qualifyLevels: true));
        }

        if (RepeatedName() is { } name)
        {
            throw new FormulaException($"Two terms would be named \"{name}\". Take one out, or rename its column.");
        }
    }

    public ModelFormula Formula { get; }

    public IReadOnlyDictionary<string, string[]> FactorLevels { get; }

    /// <summary>Empty unless the family is categorical.</summary>
    public IReadOnlyList<string> Categories { get; }

    public IReadOnlyList<LinearPredictor> Predictors { get; }

    /// <summary>Whether sigma is one parameter rather than a predictor.</summary>
    public bool HasConstantSigma => Formula.Family.HasScale && !Formula.Predictors.ContainsKey(ModelFormula.SigmaName);

    /// <summary>The sets of group columns whose effects are correlated, with any additive ones last.</summary>
    public IReadOnlyList<IReadOnlyList<GroupColumn>> Blocks =>
        [
            .. Predictors
                .OrderBy(predictor => Formula.IsAdditive(predictor.Name))
                .SelectMany(predictor => predictor.GroupColumns)
                .GroupBy(column => (column.Grouping, column.Block), (_, columns) => columns.ToList()),
        ];

    /// <summary>The response as the family reads it: for categories, their index.</summary>
    public double[] Response(Table rows) =>
        Categories.Count == 0
            ? Formula.Response.Value.Over(rows)
            : [.. rows.Texts(Formula.Response.Label).IndexesIn(Categories).Select(index => (double)index)];

    private List<LinearPredictor> Expand(TermCoding coding) =>
        Categories.Count > 0
            ?
            [
                .. Categories
                    .Skip(1)
                    .Select(category => Expand(coding, $"to_{category}", $"to_{category}", Formula.Predictors.Values.Single())),
            ]
            :
            [
                .. Formula.Predictors.Select(predictor =>
                    Expand(coding, predictor.Key, PrefixOf(predictor.Key), predictor.Value)
                ),
            ];

    private string PrefixOf(string predictor) =>
        Formula.IsScale(predictor) ? "log_sd"
        : Formula.IsNonLinear ? predictor
        : "";

    private static LinearPredictor Expand(TermCoding coding, string name, string prefix, LinearFormula formula)
    {
        var groupColumns = formula.GroupTerms.SelectMany(
            (term, position) =>
                coding
                    .Columns(term.Terms, prefix)
                    .Select(column => new GroupColumn(
                        term.Grouping,
                        term.Id ?? $"{name}|{position}|{(term.IsCorrelated ? "" : column.Name)}",
                        column
                    ))
        );
        return new LinearPredictor(name, prefix, coding.Columns(formula.Terms, prefix), formula.Offset, [.. groupColumns]);
    }

    private string? RepeatedName() =>
        Predictors
            .SelectMany(predictor =>
                predictor.Columns.Select(column => column.Name).Concat(predictor.GroupColumns.Select(c => c.ScaleName))
            )
            .Concat(
                new[] { HasConstantSigma ? ModelFormula.SigmaName : null, Formula.Family.ShapeParameter?.Name }.OfType<string>()
            )
            .CountBy(name => name)
            .FirstOrDefault(name => name.Value > 1)
            .Key;
}
