using MathNet.Numerics.Statistics;
using Quadrat.Analyses.Projection.LifeCycles;
using Quadrat.Analyses.Projection.Rates;
using Quadrat.Analyses.Projection.Summaries;
using Quadrat.Core.Problems;
using Quadrat.Core.Tables;

namespace Quadrat.Analyses.Projection.Findings;

/// <summary>
/// Says which predictors the projection does not follow, and warns of those that it probably should.
/// </summary>
/// <param name="data">The table behind each fit, by the fit's name.</param>
internal sealed class PredictorFindings(ProjectionModel model, Dictionary<string, Table> data)
{
    private const string HeldRule = "predictor held constant";
    private const double NoticeableCorrelation = 0.4;
    private const double SameMeasurement = 0.9;

    private readonly LifeCycle _lifeCycle = model.LifeCycle;

    public IEnumerable<Finding> All()
    {
        var uses = model.Compiler.FitUses;
        var held = uses.SelectMany(use => use.Held, (use, pair) => (Use: use, Column: pair.Key, pair.Value))
            .DistinctBy(entry => (entry.Use.Rate.Stage, entry.Column, entry.Use.From.Mesh is null))
            .Select(entry => OfHeld(entry.Use, entry.Column, entry.Value));
        return held.Distinct();
    }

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
            return new(
                Severity.Warning,
                YearGroupFindings.Rule,
                $"{fact}, so λ is that of one year. For years that vary, fit (1 | {column})."
            );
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

        var mayBeSize = correlation is null && value is double && use.SizeInputs.Count == 0 && column != _lifeCycle.YearColumn;
        if (mayBeSize)
        {
            return new(
                Severity.Warning,
                HeldRule,
                $"{fact}, and nothing in that fit follows size. If {column} measures size: {remedy}"
            );
        }

        return new(Severity.Note, HeldRule, $"{fact}. Set it under covariates.");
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
}
