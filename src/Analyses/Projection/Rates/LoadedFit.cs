using Quadrat.Analyses.Projection.Kernels;
using Quadrat.Analyses.Projection.Terms;
using Quadrat.Core.Tables;
using Quadrat.Statistics.Posterior;

namespace Quadrat.Analyses.Projection.Rates;

/// <summary>A fitted model as a projection reads it. Not for use across threads.</summary>
/// <param name="draws">The number of the projection's draws.</param>
internal sealed class LoadedFit(string stage, FittedModel model, string yearColumn, int draws)
{
    private (object Key, StandardShape Table)? _shape;

    public string Stage => stage;

    public FittedModel Model => model;

    public string YearColumn => yearColumn;

    /// <summary>The columns that a prediction needs, those of slopes that vary by group included.</summary>
    public IReadOnlyList<string> Predictors { get; } =
    [.. model.Columns.Union(model.Design.Formula.Covariates.SelectMany(covariate => covariate.Value.Names()))];

    /// <summary>Whether its response is a number on a continuous scale, and so can be a size.</summary>
    public bool IsContinuous => !model.Family.IsDiscrete;

    /// <summary>Whether its categories are ordered numbers, such as clutch sizes, so that its mean is a number too.</summary>
    public bool HasScores => model.Family.Name == "cumulative" && model.Categories.All(score => double.TryParse(score, out _));

    /// <summary>The projection's draws are spread evenly over all of the fit's chains.</summary>
    public int DrawFor(int draw) => (int)((draw + 0.5) * model.DrawCount / draws);

    /// <summary>The range of a numeric predictor in the fitted rows; null for any other column.</summary>
    public CovariateRange? RangeOf(string column) =>
        Predictors.Contains(column) && model.Levels(column) is null ? model.Covariate(column) : null;

    /// <summary>The levels of a factor, or of a column that only groups have; null for a number.</summary>
    public IReadOnlyList<string>? LevelsOf(string column)
    {
        if (Predictors.Contains(column))
        {
            return model.Levels(column);
        }

        var grouping = model.Groups.First(group => group.Columns.Contains(column));
        var position = grouping.Columns.ToList().IndexOf(column);
        return [.. model.GroupLevels(grouping.Name).Select(level => level[position]).Distinct()];
    }

    /// <summary>A predictor's mean, or a factor's reference level.</summary>
    public object UsualValue(string column) => model.Levels(column)?[0] ?? (object)(model.Covariate(column)?.Mean ?? 0);

    /// <summary>The mean response where every predictor has its usual value, in the middle draw.</summary>
    public double UsualResponse()
    {
        var columns = Predictors.Select(column => Column.FromCells(column, [UsualValue(column)]));
        var row = new Table(columns.DefaultIfEmpty(new NumberColumn(".row", new double[1])));
        return model.At(row).Draw(model.DrawCount / 2).Mean(0);
    }

    /// <summary>The years that have effects in any of these groups.</summary>
    public IReadOnlyList<string> YearsOf(IEnumerable<string> groups)
    {
        var years =
            from grouping in model.Groups.Where(grouping => groups.Contains(grouping.Name))
            from level in model.GroupLevels(grouping.Name)
            select level[grouping.Columns.ToList().IndexOf(yearColumn)];
        return [.. years.Distinct().Order(StringComparer.Ordinal)];
    }

    /// <summary>Whether its year effects differ among the levels of a factor, as by (1 | year:ant) or (ant | year).</summary>
    public bool HasYearEffectsBy(string factor) =>
        model
            .Design.Predictors.SelectMany(predictor => predictor.GroupColumns)
            .Where(effect => effect.Grouping.Columns.Contains(yearColumn))
            .Any(effect => effect.Grouping.Columns.Contains(factor) || effect.Column.Levels.Any(level => level.Column == factor));

    /// <summary>The response in each class as a distribution of size.</summary>
    public SizeOfClass Sizes(Distributions responses)
    {
        var table = SharedShape(responses);
        return index =>
        {
            var row = responses.Count == 1 ? 0 : index;
            if (table is null)
            {
                var mean = responses.Mean(row);
                return double.IsFinite(mean) ? new SizeCurve(mean, size => responses.Cdf(row, size)) : null;
            }

            var location = responses.Location(row);
            var scale = responses.Sigma(row);
            return double.IsFinite(location) && scale is > 1e-100 and < 1e100 ? new ScaledShape(location, scale, table) : null;
        };
    }

    /// <summary>
    /// A table of the standardised distribution where all rows have the same, which is much the quicker to read.
    /// </summary>
    private StandardShape? SharedShape(Distributions responses)
    {
        if (!responses.IsLocationScale)
        {
            return null;
        }

        var key = responses.Shape(0);
        if (!Enumerable.Range(1, responses.Count - 1).All(row => responses.Shape(row).Equals(key)))
        {
            return null;
        }

        if (_shape?.Key.Equals(key) != true)
        {
            _shape = (key, new StandardShape(z => responses.StandardCdf(0, z), z => responses.StandardDensity(0, z)));
        }

        return _shape.Value.Table;
    }
}
