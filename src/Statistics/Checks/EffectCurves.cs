using Quadrat.Core.Tables;
using Quadrat.Statistics.Designs;
using Quadrat.Statistics.Diagnostics;
using Quadrat.Statistics.Posterior;

namespace Quadrat.Statistics.Checks;

/// <summary>
/// A fit's predictions along each predictor in turn, without group effects, and with the other columns at their median or
/// commonest level. One factor splits them into series; a response of categories has a series for the probability of each
/// instead.
/// </summary>
internal sealed class EffectCurves
{
    private const int DrawCount = 400;
    private const int PointsOnCurve = 31;
    private const int MostPredictors = 12;
    private const int MostLevels = 30;
    private const int MostSeries = 6;

    private readonly FittedModel _model;
    private readonly Table _rows;
    private readonly double _mass;
    private readonly Table _typical;
    private readonly string? _splitting;

    public EffectCurves(FittedModel model, Table rows, double mass)
    {
        _model = model;
        _rows = rows;
        _mass = mass;
        _typical = new Table(rows.Columns.Select(Typical));
        _splitting = model.Categories.Count > 0 || model.Columns.Count < 2 ? null : SplittingFactor();
    }

    public Table ToTable()
    {
        var table = new TableBuilder("predictor", "x", "level", "series", "mean", "lower", "upper");

        // The splitting factor shows in the series of the others.
        foreach (var name in _model.Columns.Where(name => name != _splitting).Take(MostPredictors))
        {
            var values = ValuesOf(name);
            if (values.Length > 1 && (values.Length <= MostLevels || !IsFactor(name)))
            {
                Add(table, values);
            }
        }

        return table.Build();
    }

    private void Add(TableBuilder table, Column values)
    {
        var grid = Grid(values);
        var prediction = _model.At(grid);
        var draws = Array.ConvertAll(_model.SpacedDraws(DrawCount), prediction.Draw);
        var lines = new List<(int Row, string? Series, DrawSummary Summary)>();
        for (var row = 0; row < grid.RowCount; row++)
        {
            if (_model.Categories.Count == 0)
            {
                var series = _splitting is null ? null : $"{_splitting}: {grid[_splitting].Text(row)}";
                lines.Add((row, series, DrawSummary.Of(Array.ConvertAll(draws, draw => draw.Mean(row)), _mass)));
            }

            foreach (var (category, label) in _model.Categories.Index())
            {
                lines.Add((row, label, DrawSummary.Of(Array.ConvertAll(draws, draw => draw.Probability(row, category)), _mass)));
            }
        }

        // A predictor of the spread alone leaves the mean flat, and is drawn only if nothing else would show the series.
        var column = grid[values.Name];
        var isFactor = IsFactor(values.Name);
        var bySeries = lines.GroupBy(line => line.Series, line => line.Summary.Mean);
        var isFlat = bySeries.All(means => means.Distinct().Count() == 1);
        var isOnlyPlotOfSeries = _splitting is not null && _model.Columns.Count == 2;
        if (isFlat && !isOnlyPlotOfSeries)
        {
            return;
        }

        foreach (var (row, series, summary) in lines)
        {
            var x = isFactor ? null : column[row];
            table.Add(values.Name, x, isFactor ? column.Text(row) : null, series, summary.Mean, summary.Lower, summary.Upper);
        }
    }

    /// <summary>The typical row at each of the values, within each level of the splitting factor.</summary>
    private Table Grid(Column values)
    {
        var levels = _splitting is null ? null : ValuesOf(_splitting);
        var count = values.Length * (levels?.Length ?? 1);
        var rows = Enumerable.Range(0, count);
        var grid = _typical.Take(Enumerable.Repeat(0, count));
        grid = grid.With(values.Take([.. rows.Select(row => row % values.Length)]));
        return levels is null ? grid : grid.With(levels.Take([.. rows.Select(row => row / values.Length)]));
    }

    /// <summary>The values that occur where they are few, and otherwise an even run from the least to the greatest.</summary>
    private Column ValuesOf(string name)
    {
        var all = Enumerable.Range(0, _rows.RowCount);
        var firstOfEach = all.Distinct(new RowKey(_rows, [name])).Take(MostLevels + 1);
        var distinct = _rows.Select(name).Take(firstOfEach).OrderBy(name)[name];
        if (_model.Levels(name) is { } levels)
        {
            // The reference comes first, as in the fit's table.
            var places = Enumerable.Range(0, distinct.Length).Select(distinct.Text).IndexesIn(levels);
            return distinct.Take([.. Enumerable.Range(0, distinct.Length).OrderBy(row => places[row])]);
        }

        if (IsFactor(name) || distinct.Length <= 2)
        {
            return distinct;
        }

        var numbers = _rows.Numbers(name);
        var least = numbers.Min();
        var step = (numbers.Max() - least) / (PointsOnCurve - 1);
        return new NumberColumn(name, Enumerable.Range(0, PointsOnCurve).Select(point => least + point * step).ToArray());
    }

    /// <summary>A factor of few levels, and for preference one that interacts with something.</summary>
    private string? SplittingFactor()
    {
        var interacting = _model
            .Design.Formula.Predictors.Values.SelectMany(formula => formula.Terms)
            .Where(term => term.Covariates.Count > 1)
            .SelectMany(term => term.Covariates.Select(covariate => covariate.Column))
            .OfType<string>();
        var candidates = interacting.Union(_model.Columns);
        return candidates.FirstOrDefault(name => IsFactor(name) && ValuesOf(name).Length is > 1 and <= MostSeries);
    }

    private bool IsFactor(string name) => _model.IsFactor(_rows[name]);

    /// <summary>One cell that occurs in the column, so that every term can be worked out from it.</summary>
    private Column Typical(Column column)
    {
        var all = Enumerable.Range(0, column.Length).ToArray();
        if (IsFactor(column.Name))
        {
            var countByFirstRow = all.CountBy(row => row, new RowKey(_rows, [column.Name]));
            var commonest = countByFirstRow.MaxBy(level => level.Value).Key;
            return column.Take([commonest]);
        }

        Array.Sort(_rows.Numbers(column.Name), all);
        var median = all[all.Length / 2];
        return column.Take([median]);
    }
}
