using System.Text.RegularExpressions;
using MathNet.Numerics.Statistics;
using Quadrat.Analyses.Projection.LifeCycles;
using Quadrat.Analyses.Projection.Rates;
using Quadrat.Analyses.Projection.Summaries;
using Quadrat.Core.Problems;
using Quadrat.Core.Tables;

namespace Quadrat.Analyses.Projection.Findings;

/// <summary>
/// Says which predictors and groups the projection does not follow, and warns of those that it probably should.
/// </summary>
/// <param name="data">The table behind each fit, by the fit's name.</param>
internal sealed partial class PredictorFindings(ProjectionModel model, Dictionary<string, Table> data)
{
    private const string HeldRule = "predictor held constant";
    private const string YearRule = "years left out";
    private const double NoticeableCorrelation = 0.4;
    private const double SameMeasurement = 0.9;

    private readonly LifeCycle _lifeCycle = model.LifeCycle;

    public IEnumerable<Finding> All()
    {
        var uses = model.Compiler.FitUses;
        var held = uses.SelectMany(use => use.Held, (use, pair) => (Use: use, Column: pair.Key, pair.Value))
            .DistinctBy(entry => (entry.Use.Rate.Stage, entry.Column, entry.Use.From.Mesh is null))
            .Select(entry => OfHeld(entry.Use, entry.Column, entry.Value));
        var fits = uses.Select(use => use.Fit).Distinct();
        return held.Concat(model.Settings.Years > 0 ? fits.SelectMany(OfGroups) : []).Distinct();
    }

    [GeneratedRegex(@"(?i)(^|[^a-z])(y(ea)?rs?|season|census|time|period|interval)([^a-z]|$)|^year|year$")]
    private static partial Regex YearWord();

    private Finding OfHeld(FitUse use, string column, object value)
    {
        var fact = $"In {use.Rate.Stage}, {column} is held at {value:G4}, its {(value is double ? "mean" : "reference level")}";
        if (column == _lifeCycle.SizeColumn && use.Rate.FollowsSize)
        {
            var advice =
                $"since \"{use.From.Name}\" has no size that it could follow. "
                + "A parent's size is not carried through such a state.";
            return new(Severity.Warning, HeldRule, $"{fact}, {advice} Set it under covariates.");
        }

        if (column == _lifeCycle.YearColumn && value is string)
        {
            return new(Severity.Warning, YearRule, $"{fact}, so λ is that of one year. For years that vary, fit (1 | {column}).");
        }

        if (_lifeCycle.ShownRates.Any(rate => rate.Rate == column) && column != use.Name)
        {
            return new(
                Severity.Warning,
                HeldRule,
                $"{fact}, though a rate has that name. To use it, write covariates = {{ {column} = \"{column}\" }}."
            );
        }

        var correlation = use.From.Mesh is not null && use.Rate.FollowsSize ? CorrelationWithSize(use, column) : 0;
        var remedy =
            $"Write it in terms of size, as in covariates = {{ {column} = \"exp(size)\" }}, or give it a number to hold it.";
        if (correlation > NoticeableCorrelation)
        {
            var severity = correlation > SameMeasurement ? Severity.Unreliable : Severity.Warning;
            return new(severity, HeldRule, $"{fact}, though it follows size (rank correlation {correlation:F2}). {remedy}");
        }

        return correlation is null && value is double && use.SizeInputs.Count == 0 && column != _lifeCycle.YearColumn
            ? new(
                Severity.Warning,
                HeldRule,
                $"{fact}, and nothing in that fit follows size. If {column} measures size: {remedy}"
            )
            : new(Severity.Note, HeldRule, $"{fact}. Set it under covariates.");
    }

    /// <summary>In the fit's own table if that has sizes, or else in another's; null if none has both columns.</summary>
    private double? CorrelationWithSize(FitUse use, string column)
    {
        var size = _lifeCycle.SizeColumn;
        var tables = data.OrderBy(table => table.Key != use.Rate.Stage).Select(table => table.Value);
        if (tables.FirstOrDefault(table => table.Has(column) && table.Has(size) && table[size] is NumberColumn) is not { } whole)
        {
            return null;
        }

        var rows = FitData.Complete(whole, [column, size]);
        var ranks = rows.Numbers(size).Ranks();
        if (use.Fit.Model.Levels(column) is null && rows[column] is NumberColumn)
        {
            return Math.Abs(Correlation.Pearson(rows.Numbers(column).Ranks(), ranks));
        }

        // A factor follows size as far as its levels' mean ranks do.
        var levels = rows.Texts(column);
        var means = levels
            .Zip(ranks)
            .GroupBy(row => row.First!, row => row.Second)
            .ToDictionary(level => level.Key, level => level.Average());
        return Correlation.Pearson(levels.Select(level => means[level!]), ranks);
    }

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
                    YearRule,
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
