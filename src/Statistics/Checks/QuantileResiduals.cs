using MathNet.Numerics.Distributions;
using Quadrat.Core.Tables;
using Quadrat.Statistics.Designs;
using Quadrat.Statistics.Diagnostics;
using Quadrat.Statistics.Families;
using Quadrat.Statistics.Posterior;
using Quadrat.Statistics.Randomness;

namespace Quadrat.Statistics.Checks;

/// <summary>Something to set the residuals against: a predictor, or the fitted mean, which differs between draws.</summary>
internal sealed record ResidualAxis(string Name, bool IsFactor, Func<ResidualDraw, RowBins> Bins);

/// <summary>A fit's residuals under a few draws, for all its rows or a random sample of them, and their tables.</summary>
internal sealed class QuantileResiduals
{
    /// <summary>This many rows show any misfit that matters, and bound the work for large tables.</summary>
    private const int MostRows = 3000;

    private const int DrawCount = 9;
    private const int MostLevels = 30;
    private const int MostQuantiles = 40;

    public QuantileResiduals(FittedModel model, Table fitted, RandomStream random)
    {
        Rows = fitted.Take(SampleRows(model.Design.Observed(fitted), random));
        Observed = model.Design.Observed(Rows);
        var isCount = model.Family.IsDiscrete && model.Categories.Count == 0 && Observed.Any(row => row.Value > 1);
        CountsZeros = isCount && model.Family.Requirement(0, 1) is null && !Observed.Any(row => row.IsCensored);
        var trials = model.Design.Formula.Trials.Over(Rows);
        var prediction = model.WithinGroups(Rows);
        var distributions = model.SpacedDraws(DrawCount).Select(prediction.Draw);
        Draws = [.. distributions.Select(draw => new ResidualDraw(draw, Observed, trials, CountsZeros, random))];
        Predictors = [.. model.Columns.Select(name => AxisOf(name, model)).OfType<ResidualAxis>()];
        var fittedBins = Draws.ToDictionary(draw => draw, draw => RowBins.OfNumbers(draw.Fitted));
        FittedMean = new ResidualAxis("fitted mean", IsFactor: false, draw => fittedBins[draw]);
        var average = Enumerable.Range(0, Rows.RowCount).Select(row => Draws.Average(draw => draw.Fitted[row]));
        var averageBins = RowBins.OfNumbers([.. average]);
        AverageFittedMean = FittedMean with { Bins = _ => averageBins };
    }

    public Table Rows { get; }

    public Observation[] Observed { get; }

    /// <summary>Whether the response is a count that can be zero, so that its zeros can be set against those expected.</summary>
    public bool CountsZeros { get; }

    /// <summary>The tables show the first.</summary>
    public IReadOnlyList<ResidualDraw> Draws { get; }

    public IReadOnlyList<ResidualAxis> Predictors { get; }

    /// <summary>Each draw's own.</summary>
    public ResidualAxis FittedMean { get; }

    /// <summary>The same for all draws, and so without most of their noise.</summary>
    public ResidualAxis AverageFittedMean { get; }

    public Table ToTable() =>
        Rows.With(new NumberColumn(".fitted", Draws[0].Fitted)).With(new NumberColumn(".residual", Draws[0].Residuals));

    /// <summary>Sorted residuals against normal quantiles, with the range that holds each in 95% of right models.</summary>
    public Table Quantiles()
    {
        double[] sorted = [.. Draws[0].Residuals];
        Array.Sort(sorted);
        var count = sorted.Length;

        // Ranks evenly spaced on the plot keep every row in the tails, where they tell most.
        var reach = -Normal.InvCDF(0, 1, 0.5 / count);
        var spaced = Enumerable
            .Range(0, MostQuantiles + 1)
            .Select(step => (int)(count * Normal.CDF(0, 1, reach * (2.0 * step / MostQuantiles - 1))));
        var table = new TableBuilder("expected", "observed", "lower", "upper");
        foreach (var rank in count <= MostQuantiles ? Enumerable.Range(0, count) : spaced.Distinct())
        {
            // The k-th smallest of n uniform values is beta(k, n + 1 − k).
            var lower = Normal.InvCDF(0, 1, Beta.InvCDF(rank + 1, count - rank, 0.025));
            var upper = Normal.InvCDF(0, 1, Beta.InvCDF(rank + 1, count - rank, 0.975));
            table.Add(Normal.InvCDF(0, 1, (rank + 0.5) / count), sorted[rank], lower, upper);
        }

        return table.Build();
    }

    /// <summary>The quartiles of the residuals in each level or stretch of each predictor, and of the fitted mean.</summary>
    public Table Quartiles()
    {
        var draw = Draws[0];
        var table = new TableBuilder("predictor", "x", "level", "rows", "lower", "median", "upper");
        foreach (var axis in Predictors.Append(FittedMean).Where(axis => axis.Bins(draw).Rows.Length > 1))
        {
            var bins = axis.Bins(draw);
            var places = axis.IsFactor ? null : bins.Means(axis == FittedMean ? draw.Fitted : Rows.Numbers(axis.Name));
            foreach (var (bin, rows) in bins.Rows.Index())
            {
                var quartiles = DrawSummary.Of(bins.Within(bin, draw.Residuals), mass: 0.5);
                var level = axis.IsFactor ? Rows[axis.Name].Text(rows[0]) : null;
                table.Add(axis.Name, places?[bin], level, rows.Length, quartiles.Lower, quartiles.Median, quartiles.Upper);
            }
        }

        return table.Build();
    }

    /// <summary>A row is kept with a chance in proportion to its weight, so that those kept count equally.</summary>
    private static IEnumerable<int> SampleRows(Observation[] observed, RandomStream random)
    {
        var heaviest = observed.Max(row => row.Weight);
        var kept = Enumerable
            .Range(0, observed.Length)
            .Where(row => random.NextDouble() * heaviest <= observed[row].Weight)
            .ToArray();
        random.Shuffle(kept);
        return kept.Take(MostRows).Order();
    }

    private ResidualAxis? AxisOf(string name, FittedModel model)
    {
        var isFactor = model.IsFactor(Rows[name]);
        var bins = isFactor ? RowBins.OfLevels(Rows.Texts(name)) : RowBins.OfNumbers(Rows.Numbers(name));
        return bins.Rows.Length is > 1 and <= MostLevels ? new ResidualAxis(name, isFactor, _ => bins) : null;
    }
}
