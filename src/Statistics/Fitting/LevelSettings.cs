using Quadrat.Core.Configuration;
using Quadrat.Core.Problems;
using Quadrat.Core.Tables;
using Quadrat.Statistics.Designs;
using Quadrat.Statistics.Families;
using Quadrat.Statistics.Formulas;

namespace Quadrat.Statistics.Fitting;

/// <summary>
/// The settings <c>reference</c> and <c>levels</c>, which put the levels of factors and of the response in order.
/// </summary>
internal sealed class LevelSettings
{
    private const int MostListed = 20;
    private const int MostClasses = 100;

    private readonly string _stage;
    private readonly Settings _settings;
    private readonly Dictionary<string, string> _references;
    private readonly IReadOnlyList<string> _classes;

    /// <param name="family">Null if it is not known.</param>
    public LevelSettings(string stage, Settings settings, Family? family)
    {
        _stage = stage;
        _settings = settings;
        var references = settings.Section("reference");
        _references = references.Keys.ToDictionary(column => column, column => references.Text(column));
        _classes = settings.Texts("levels");
        if (_classes.Count > 0 && family is not (CumulativeFamily or null))
        {
            settings.Reject("levels", "Only the cumulative family has ordered classes. To choose a first level, use reference.");
        }
        else if (_classes.Distinct().Count() < _classes.Count)
        {
            settings.Reject("levels", "A level is listed twice. List each once, from the lowest to the highest.");
        }
    }

    /// <summary>The levels of each column that the formula reads as labels.</summary>
    public Dictionary<string, string[]> In(Table rows, ModelFormula formula)
    {
        var factors = formula.Covariates.Where(covariate => covariate.IsFactor || IsText(covariate.Column));
        if (formula.Family is CategoricalFamily)
        {
            factors = factors.Append(formula.Response);
        }

        var tested = QuotedText.TestsIn(formula.Arithmetic).Select(test => test.Column).Intersect(formula.PredictorColumns);
        var columns = factors.Select(covariate => covariate.Label).Union(tested.Where(IsText));
        var levels = columns.ToDictionary(column => column, column => ReferenceFirst(column, rows.Levels(column)));
        if (formula.Family is CumulativeFamily)
        {
            levels[formula.Response.Label] = OrderedClasses(formula.Response.Label, rows);
        }

        return levels;

        bool IsText(string? column) => column is not null && rows[column] is TextColumn;
    }

    private string[] OrderedClasses(string column, Table rows)
    {
        if (_classes.Count > 0)
        {
            return [.. _classes];
        }

        var classes = rows.Levels(column);
        if (classes.Length > MostClasses)
        {
            throw _settings.Mistake(
                "family",
                $"{column} has {classes.Length} different values, and an ordinal model takes up to {MostClasses} classes. "
                    + "Merge them into fewer, or choose a family for numbers."
            );
        }

        // The alphabet is no guide to the order of classes.
        if (rows[column] is not NumberColumn)
        {
            throw _settings.Mistake(
                "levels",
                $"The classes of {column} are text ({Wording.FirstFew(classes, MostListed, ", ")}), so their order "
                    + "is not known. List them from the lowest to the highest, as in levels = [\"low\", \"middle\", \"high\"]."
            );
        }

        return classes;
    }

    private string[] ReferenceFirst(string column, string[] levels)
    {
        if (!_references.TryGetValue(column, out var reference))
        {
            return levels;
        }

        if (!levels.Contains(reference))
        {
            var problem = $"No row that {_stage} uses has {column} = \"{reference}\". {Spelling.Suggest(reference, levels)}";
            throw _settings.Section("reference").Mistake(column, problem);
        }

        return [reference, .. levels.Except([reference])];
    }
}
