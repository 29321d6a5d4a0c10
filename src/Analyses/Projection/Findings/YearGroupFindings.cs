using System.Text.RegularExpressions;
using Quadrat.Analyses.Projection.LifeCycles;
using Quadrat.Analyses.Projection.Rates;
using Quadrat.Core.Problems;
using Quadrat.Core.Tables;

namespace Quadrat.Analyses.Projection.Findings;

/// <summary>Warns of group effects that look like those of years, but do not vary in the projection under their name.</summary>
/// <param name="data">The table behind each fit, by the fit's name.</param>
internal sealed partial class YearGroupFindings(ProjectionModel model, Dictionary<string, Table> data)
{
    public const string Rule = "years left out";

    private readonly LifeCycle _lifeCycle = model.LifeCycle;

    public IEnumerable<Finding> All()
    {
        var fits = model.Compiler.FitUses.Select(use => use.Fit).Distinct();
        return model.Settings.Years > 0 ? fits.SelectMany(OfGroups).Distinct() : [];
    }

    [GeneratedRegex(@"(?i)(^|[^a-z])(y(ea)?rs?|season|census|time|period|interval)([^a-z]|$)|^year|year$")]
    private static partial Regex YearWord();

    private IEnumerable<Finding> OfGroups(LoadedFit fit)
    {
        foreach (var grouping in fit.Model.Groups.Where(grouping => !grouping.Columns.Contains(_lifeCycle.YearColumn)))
        {
            var levels = fit.Model.GroupLevels(grouping.Name);
            var suspects = grouping.Columns.Where(
                (column, position) =>
                    YearWord().IsMatch(column) || levels.All(level => IsYear(level[position])) || MatchesYear(fit, column)
            );
            foreach (var column in suspects)
            {
                yield return new(
                    Severity.Warning,
                    Rule,
                    $"{fit.Stage} has effects of {column}, which looks like the year, "
                        + $"but only those of \"{_lifeCycle.YearColumn}\" vary "
                        + $"in the projection. Write year = \"{column}\" in this stage, and use that one name in every fit."
                );
            }
        }
    }

    private static bool IsYear(string level) =>
        int.TryParse(level.Split('-', '/', '_')[0], out var year) && year is >= 1850 and <= 2100;

    /// <summary>Whether a column has one value for each year of the fit's table, and no other.</summary>
    private bool MatchesYear(LoadedFit fit, string column)
    {
        if (data.GetValueOrDefault(fit.Stage) is not { } rows || !rows.Has(_lifeCycle.YearColumn))
        {
            return false;
        }

        var pairs = rows.Texts(column).Zip(rows.Texts(_lifeCycle.YearColumn)).Distinct().ToList();
        return pairs.Count > 1
            && pairs.DistinctBy(pair => pair.First).Count() == pairs.Count
            && pairs.DistinctBy(pair => pair.Second).Count() == pairs.Count;
    }
}
