using System.Text.RegularExpressions;
using Quadrat.Statistics.Families;

namespace Quadrat.Statistics.Formulas;

/// <summary>Refuses formulas that can each be read, but do not make one model together.</summary>
internal static partial class FormulaCheck
{
    /// <exception cref="FormulaException">The formulas do not suit each other or the family.</exception>
    public static void Run(ModelFormula formula)
    {
        RefuseMisusedScale(formula);

        // The text of the mean has been checked already, but simplifying can drop a name, as in 0 * a.
        RefuseUnusedPredictors(formula, formula.Location.Names(), formula.Family);
        if (QuotedText.TestsIn([formula.Location]).Any())
        {
            throw new FormulaException(
                "A non-linear mean cannot test a text. Put the factor in a predictor's formula: \"a ~ 0 + site\"."
            );
        }

        var inTerms = formula.Covariates.SelectMany(covariate => covariate.Value.Names());
        if (formula.IsNonLinear && inTerms.FirstOrDefault(formula.Predictors.ContainsKey) is { } nested)
        {
            throw new FormulaException($"\"{nested}\" has a formula, so only the first formula can use it.");
        }

        if (formula.Family.HasCategories && formula.Response.Column is null)
        {
            throw new FormulaException($"The response of a {formula.Family.Name} model is one column, without arithmetic.");
        }
    }

    /// <param name="used">The names in the mean.</param>
    public static void RefuseUnusedPredictors(ModelFormula formula, IEnumerable<string> used, Family family)
    {
        var outsideMean = formula.Predictors.Keys.Except(used);
        if (outsideMean.FirstOrDefault(name => formula.ParameterOf(name) is null) is { } unused)
        {
            throw new FormulaException(FormulaAdvice.ForUnusedFormula(unused, family));
        }
    }

    /// <summary>
    /// In the arithmetic of a non-linear mean a bar means "or", so (1 | plot) would be the number 1. A bar passes only beside
    /// comparisons, or after a column in brackets that are not simply added, as in <c>a * (burnt | grazed)</c>.
    /// </summary>
    public static void RefuseGroupTerms(string mean, IReadOnlyCollection<string> predictors)
    {
        var summands = FormulaText.Pieces(mean, "+-").ConvertAll(piece => piece.Text);
        var hasBareBar = FormulaText.Split(mean, '|').Count > 1;
        if (hasBareBar || BracketedBarPattern().Matches(mean).Any(IsGroupTerm))
        {
            throw new FormulaException(
                "A non-linear mean cannot hold a group term. Put it in the formula of the predictor that differs between the "
                    + "groups, as in \"a ~ 1 + (1 | plot)\"."
            );
        }

        bool IsGroupTerm(Match bar)
        {
            var name = FormulaText.AsName(bar.Groups["before"].Value.Trim());
            return name is null || predictors.Contains(name) || summands.Contains(bar.Value);
        }
    }

    private static void RefuseMisusedScale(ModelFormula formula)
    {
        if (formula.Family.Parameters.FirstOrDefault(parameter => parameter.IsScale)?.Name is not { } scale)
        {
            return;
        }

        if (formula.Location.Names().Contains(scale))
        {
            throw new FormulaException($"The mean cannot depend on {scale}. Give the column or predictor another name.");
        }

        if (!formula.Additions.HasSigma && formula.ParameterOf(scale) is not null)
        {
            throw new FormulaException(
                $"With se() there is no {scale} to give a formula. To have both, write se(…, sigma = TRUE)."
            );
        }
    }

    /// <summary>Innermost brackets that hold a bar and no comparison.</summary>
    [GeneratedRegex(@"\((?<before>[^()|<>=!&,%`]+)\|[^()<>=!&%]+\)")]
    private static partial Regex BracketedBarPattern();
}
