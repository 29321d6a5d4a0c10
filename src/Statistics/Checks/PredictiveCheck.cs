using System.Runtime.CompilerServices;
using Quadrat.Core.Tables;
using Quadrat.Statistics.Designs;
using Quadrat.Statistics.Diagnostics;
using Quadrat.Statistics.Families;
using Quadrat.Statistics.Posterior;
using Quadrat.Statistics.Randomness;
using Quadrat.Statistics.Vectors;

namespace Quadrat.Statistics.Checks;

/// <summary>Sets the observed responses beside data sets that the fitted model generates at the same rows.</summary>
internal sealed class PredictiveCheck
{
    private const int ReplicateCount = 100;

    private readonly IReadOnlyList<string> _categories;
    private readonly double _mass;
    private readonly double[] _weights;
    private readonly ResponseBins _bins;
    private readonly List<(string Name, Statistic Of)> _statistics;
    private readonly DataSetSummary _observed;
    private readonly List<DataSetSummary> _replicates = [];

    public PredictiveCheck(FittedModel model, Table fitted, double mass, RandomStream random)
    {
        var all = model.Design.Observed(fitted);
        var seen = Array.FindAll(all, row => row.Weight > 0);
        var rows = seen.Length == all.Length ? fitted : fitted.Where(row => all[row].Weight > 0);
        var meanWeight = seen.Average(row => row.Weight);
        _weights = Array.ConvertAll(seen, row => row.Weight / meanWeight);
        _categories = model.Categories;
        _mass = mass;
        _statistics = StatisticsFor(model.Family);

        var prediction = model.WithinGroups(rows);
        var response = Completed(seen, prediction.Draw(0), random);
        _bins = BinsFor(model.Family, response);
        _observed = Summarise(response);

        var trials = model.Design.Formula.Trials.Over(rows);
        var explained = new List<double>();
        foreach (var distributions in model.SpacedDraws(ReplicateCount).Select(prediction.Draw))
        {
            _replicates.Add(Summarise(Replicate(distributions, random)));
            explained.Add(_categories.Count == 0 ? ExplainedShare(distributions, response, trials) : double.NaN);
        }

        BayesR2 = _categories.Count == 0 ? DrawSummary.Of(explained) : null;
    }

    private delegate double Statistic(double[] values, WeightedMoments moments);

    /// <summary>The variance of the means over that plus the residuals' (Gelman, Goodrich, Gabry and Vehtari 2019).</summary>
    public DrawSummary? BayesR2 { get; }

    public Table Statistics()
    {
        var table = new TableBuilder("statistic", "observed", "lower", "median", "upper", "p");
        foreach (var (i, (name, _)) in _statistics.Index())
        {
            var observed = _observed.Statistics[i];
            var replicated = _replicates.ConvertAll(replicate => replicate.Statistics[i]);
            var spread = DrawSummary.Of(replicated, _mass);

            // A replicate counts 1 if it is above the observed value, and a half if it is equal.
            var above = replicated.Average(value => (value.CompareTo(observed) + 1) / 2.0);
            table.Add(name, observed, spread.Lower, spread.Median, spread.Upper, above);
        }

        return table.Build();
    }

    public Table Histogram()
    {
        var table = new TableBuilder("label", "from", "to", "observed", "lower", "median", "upper");
        var isLabelled = _categories.Count > 0;
        for (var bin = 0; bin < _bins.Count; bin++)
        {
            var spread = DrawSummary.Of(_replicates.Select(replicate => replicate.Shares[bin]), _mass);
            var label = isLabelled ? _categories[bin] : _bins.Label(bin);
            var from = isLabelled ? double.NaN : _bins.From(bin);
            var to = isLabelled ? double.NaN : _bins.From(bin + 1);
            table.Add(label, from, to, _observed.Shares[bin], spread.Lower, spread.Median, spread.Upper);
        }

        return table.Build();
    }

    /// <summary>Replicates are never censored, so each censored response is drawn from where it is known to lie.</summary>
    private static double[] Completed(Observation[] seen, Distributions distributions, RandomStream random)
    {
        var values = Array.ConvertAll(seen, row => row.Value);
        foreach (var row in Enumerable.Range(0, seen.Length).Where(row => seen[row].IsCensored))
        {
            var (below, through) = distributions.CdfRange(row, seen[row]);
            var chance = below + random.NextDouble() * (through - below);
            values[row] = chance is > 0 and < 1 ? distributions.Quantile(row, chance) : values[row];
        }

        return values;
    }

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

    private ResponseBins BinsFor(Family family, double[] response) =>
        family switch
        {
            { HasCategories: true } => ResponseBins.OneForEach(_categories.Count),
            BinomialFamily { HasTrials: false } => ResponseBins.OneForEach(2),
            _ => ResponseBins.For(response, family.IsDiscrete),
        };

    private List<(string, Statistic)> StatisticsFor(Family family)
    {
        (string, Statistic) mean = ("mean", (_, moments) => moments.Mean);
        (string, Statistic) sd = ("sd", (_, moments) => Math.Sqrt(moments.Variance));
        (string, Statistic) min = ("min", (_, moments) => moments.Min);
        (string, Statistic) max = ("max", (_, moments) => moments.Max);
        (string, Statistic) skewness = ("skewness", (_, moments) => moments.Skewness);
        var zeros = ShareOf("share of zeros", 0);
        return family switch
        {
            { HasCategories: true } => [.. _categories.Select((name, index) => ShareOf($"share {name}", index))],
            BinomialFamily { HasTrials: false } => [mean],
            { IsDiscrete: true } => [mean, sd, max, family.Requirement(0, 1) is null ? zeros : ShareOf("share of ones", 1)],
            HurdleFamily => [mean, sd, max, skewness, zeros],
            _ => [mean, sd, min, max, skewness],
        };
    }

    private (string, Statistic) ShareOf(string name, double value) => (name, (values, _) => Share(values, value));

    [MethodImpl(Lanes.Hot)]
    private double Share(double[] values, double value)
    {
        var total = 0.0;
        for (var row = 0; row < values.Length; row++)
        {
            total += values[row] == value ? _weights[row] : 0;
        }

        return total / values.Length;
    }

    [MethodImpl(Lanes.Hot)]
    private double ExplainedShare(Distributions distributions, double[] response, double[] trials)
    {
        var means = new double[response.Length];
        var residuals = new double[response.Length];
        for (var row = 0; row < means.Length; row++)
        {
            means[row] = distributions.Mean(row) * trials[row];
            residuals[row] = response[row] - means[row];
        }

        return 1 / (1 + WeightedMoments.Of(residuals, _weights).Variance / WeightedMoments.Of(means, _weights).Variance);
    }

    private DataSetSummary Summarise(double[] values)
    {
        var moments = WeightedMoments.Of(values, _weights);
        return new([.. _statistics.Select(statistic => statistic.Of(values, moments))], _bins.Shares(values, _weights));
    }

    private sealed record DataSetSummary(double[] Statistics, double[] Shares);
}
