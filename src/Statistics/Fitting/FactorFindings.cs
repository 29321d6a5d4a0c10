using System.Text.RegularExpressions;
using Quadrat.Core.Problems;
using Quadrat.Core.Tables;
using Quadrat.Statistics.Designs;
using Quadrat.Statistics.Formulas;

namespace Quadrat.Statistics.Fitting;

/// <summary>Warns of factors and groups that can be fitted, but whose levels make the model another than was meant.</summary>
internal sealed partial class FactorFindings(string stage, ModelDesign design, Table rows)
{
    /// <summary>Up to this many dates or numbers may well be meant as classes.</summary>
    private const int MostClasses = 10;

    private IEnumerable<Covariate> Factors => design.Formula.Covariates.Where(factor => design.LevelsOf(factor) is not null);

    public IEnumerable<Finding> All() => [.. FactorsWithoutTerms(), .. NumbersAsLabels(), .. SingleGroups(), .. GroupsOfOneRow()];

    /// <summary>Text of digits alone is taken for identifiers, such as the numbers of tags.</summary>
    private static bool LookMeasured(string[] levels)
    {
        var measured = levels.Count(level => double.TryParse(level, out _) || DateOrTimePattern().IsMatch(level));
        var areIdentifiers = levels.All(level => level.All(char.IsAsciiDigit));
        return levels.Length > MostClasses && measured > levels.Length / 2 && !areIdentifiers;
    }

    [GeneratedRegex(@"^(\d{4}-\d\d-\d\d|\d\d:\d\d)")]
    private static partial Regex DateOrTimePattern();

    /// <summary>A factor's only level is its reference, which has no term.</summary>
    private IEnumerable<Finding> FactorsWithoutTerms()
    {
        var columns = design.Predictors.SelectMany(predictor =>
            predictor.Columns.Concat(predictor.GroupColumns.Select(group => group.Column))
        );
        var withTerms = columns.SelectMany(column => column.Levels).Select(level => level.Column);
        var inTerms = design.Formula.Predictors.Values.SelectMany(formula => formula.Terms).SelectMany(term => term.Covariates);
        foreach (var name in Factors.Intersect(inTerms).Select(factor => factor.Label).Except(withTerms))
        {
            yield return Warning(
                "one level",
                $"{name} is \"{design.FactorLevels[name][0]}\" in every row that is fitted, so it has no term. "
                    + "Look for the rows of its other levels, or take it out of the formula."
            );
        }
    }

    private IEnumerable<Finding> NumbersAsLabels()
    {
        foreach (var name in Factors.Where(factor => !factor.IsFactor).Select(factor => factor.Label))
        {
            var levels = design.FactorLevels[name];
            if (LookMeasured(levels))
            {
                yield return Warning(
                    "numbers as labels",
                    $"{name} holds text ({Wording.FirstFew(levels, separator: ", ")}), so it is fitted as a factor of "
                        + $"{levels.Length} levels. For a slope, make it a number in a sql stage, as julianday() does for a "
                        + $"date. If you mean a factor, write factor({name})."
                );
            }
        }
    }

    private IEnumerable<Finding> SingleGroups() =>
        design
            .Formula.Groupings.Where(grouping => grouping.Levels(rows).Length == 1)
            .Select(grouping =>
                Warning(
                    "one level",
                    $"every row that is fitted has the same {grouping.Name}, so the prior alone decides how much such groups "
                        + "differ, and widens the other intervals. Look for the other groups' rows, or take the group term out."
                )
            );

    /// <summary>An intercept for each row is a second residual, which only a family without sigma has a use for.</summary>
    private IEnumerable<Finding> GroupsOfOneRow()
    {
        var formula = design.Formula;
        var scale = design.Constants.FirstOrDefault(parameter => parameter.IsScale);
        if (scale is null || formula.IsNonLinear)
        {
            yield break;
        }

        var ofMean = design.Predictors.Single(predictor => predictor.Name == ModelFormula.MeanName);
        foreach (var group in ofMean.GroupColumns.Where(group => group.Column.IsIntercept))
        {
            if (group.Grouping.Levels(rows).Length == rows.RowCount)
            {
                yield return Warning(
                    "group for each row",
                    $"each level of {group.Grouping.Name} has one row, so the data cannot tell {group.ScaleName} from "
                        + $"{scale.Name}. Take the group term out."
                );
            }
        }
    }

    private Finding Warning(string rule, string problem) => new(Severity.Warning, rule, $"In {stage}, {problem}");
}
