using System.Runtime.CompilerServices;
using MathNet.Numerics.Statistics;
using Quadrat.Core.Tables;
using Quadrat.Statistics.Designs;
using Quadrat.Statistics.Diagnostics;
using Quadrat.Statistics.Families;
using Quadrat.Statistics.Randomness;
using Quadrat.Statistics.Vectors;

namespace Quadrat.Statistics.Posterior;

/// <summary>Sets the observed responses beside data sets that the fitted model generates at the same rows.</summary>
internal sealed class PredictiveCheck
{
    private const int ReplicateCount = 100;

    private readonly IReadOnlyList<string> _categories;
    private readonly double _mass;
    private readonly ResponseBins _bins;
    private readonly List<(string Name, Func<double[], double> Of)> _statistics;
    private readonly DataSetSummary _observed;
    private readonly List<DataSetSummary> _replicates = [];

    public PredictiveCheck(FittedModel model, Table rows, double mass, RandomStream random)
    {
        var (response, trials) = (model.Design.Response(rows), model.Design.Formula.Trials.Over(rows));
        (_categories, _mass, _statistics) = (model.Categories, mass, StatisticsFor(model));
        _bins =
            _categories.Count > 0 ? new(-0.5, 1, _categories.Count, true)
            : model.Family is BinomialFamily { HasTrials: false } ? new(-0.5, 1, 2, true)
            : ResponseBins.For(response, model.Family.IsDiscrete);
        _observed = Summarise(response);
        var (prediction, explained) = (model.WithinGroups(rows), new List<double>());
        foreach (var distributions in model.SpacedDraws(ReplicateCount).Select(prediction.Draw))
        {
            _replicates.Add(Summarise(Replicate(distributions, random)));
            explained.Add(_categories.Count == 0 ? ExplainedShare(distributions, response, trials) : double.NaN);
        }

        BayesR2 = _categories.Count == 0 ? DrawSummary.Of(explained) : null;
    }

    /// <summary>The variance of the means over that plus the residuals' (Gelman, Goodrich, Gabry and Vehtari 2019).</summary>
    public DrawSummary? BayesR2 { get; }

    public Table Statistics()
    {
        var table = new TableBuilder("statistic", "observed", "lower", "median", "upper", "p");
        foreach (var (i, (name, _)) in _statistics.Index())
        {
            var (observed, replicated) = (_observed.Statistics[i], _replicates.ConvertAll(replicate => replicate.Statistics[i]));
            var spread = DrawSummary.Of(replicated, _mass);
            var above = replicated.Average(value => (value.CompareTo(observed) + 1) / 2.0);
            table.Add(name, observed, spread.Lower, spread.Median, spread.Upper, above);
        }

        return table.Build();
    }

    public Table Histogram()
    {
        var table = new TableBuilder("label", "from", "to", "observed", "lower", "median", "upper");
        for (var bin = 0; bin < _bins.Count; bin++)
        {
            var spread = DrawSummary.Of(_replicates.Select(replicate => replicate.Shares[bin]), _mass);
            var (label, from, to) =
                _categories.Count > 0
                    ? (_categories[bin], double.NaN, double.NaN)
                    : (_bins.Label(bin), _bins.From(bin), _bins.From(bin + 1));
            table.Add(label, from, to, _observed.Shares[bin], spread.Lower, spread.Median, spread.Upper);
        }

        return table.Build();
    }

    private static List<(string, Func<double[], double>)> StatisticsFor(FittedModel model) =>
        model.Family switch
        {
            { HasCategories: true } => [.. model.Categories.Select((name, index) => ($"share {name}", ShareOf(index)))],
            BinomialFamily { HasTrials: false } => [("mean", ArrayStatistics.Mean)],
            { IsDiscrete: true } =>
            [
                ("mean", ArrayStatistics.Mean),
                ("sd", ArrayStatistics.StandardDeviation),
                ("max", ArrayStatistics.Maximum),
                model.Family.Requirement(0, 1) is null ? ("share of zeros", ShareOf(0)) : ("share of ones", ShareOf(1)),
            ],
            _ =>
            [
                ("mean", ArrayStatistics.Mean),
                ("sd", ArrayStatistics.StandardDeviation),
                ("min", ArrayStatistics.Minimum),
                ("max", ArrayStatistics.Maximum),
                ("skewness", values => values.Skewness()),
            ],
        };

    private static Func<double[], double> ShareOf(double value) => values => (double)values.AsSpan().Count(value) / values.Length;

    [MethodImpl(Lanes.Hot)]
    private static double[] Replicate(Distributions distributions, RandomStream random)
    {
        var values = new double[distributions.Count];
        for (var row = 0; row < values.Length; row++)
        {
            values[row] = distributions.Sample(row, random);
        }

        return values;
    }

    [MethodImpl(Lanes.Hot)]
    private static double ExplainedShare(Distributions distributions, double[] response, double[] trials)
    {
        var (means, residuals) = (new double[response.Length], new double[response.Length]);
        for (var row = 0; row < means.Length; row++)
        {
            means[row] = distributions.Mean(row) * trials[row];
            residuals[row] = response[row] - means[row];
        }

        return 1 / (1 + ArrayStatistics.Variance(residuals) / ArrayStatistics.Variance(means));
    }

    private DataSetSummary Summarise(double[] values) =>
        new([.. _statistics.Select(statistic => statistic.Of(values))], _bins.Shares(values));

    private sealed record DataSetSummary(double[] Statistics, double[] Shares);
}
