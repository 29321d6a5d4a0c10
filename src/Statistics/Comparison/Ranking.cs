using Quadrat.Core.Stages;
using Quadrat.Core.Tables;
using Quadrat.Statistics.Diagnostics;

namespace Quadrat.Statistics.Comparison;

/// <summary>Fits of the same rows from best to worst by one criterion, with Akaike weights.</summary>
internal sealed class Ranking
{
    private readonly List<(ModelScore Score, Criterion Difference, double Weight)> _ranked;

    public Ranking(IEnumerable<ModelScore> scores, Func<PointwiseFit, double> elpd)
    {
        var ordered = scores.OrderByDescending(score => score.Points.Sum(elpd)).ToList();
        var differences = ordered.ConvertAll(score =>
            Criterion.Of(score.Points.Zip(ordered[0].Points, (own, best) => elpd(own) - elpd(best)))
        );
        var total = differences.Sum(Support);
        _ranked = [.. ordered.Zip(differences, (score, difference) => (score, difference, Support(difference) / total))];
    }

    public Table ToTable()
    {
        var table = new TableBuilder(
            "model",
            "stage",
            "rows",
            "looic",
            "looic_se",
            "p_loo",
            "waic",
            "waic_se",
            "p_waic",
            "difference",
            "difference_se",
            "weight",
            "max_pareto_k",
            "high_pareto_k",
            "refitted",
            "kfoldic",
            "kfoldic_se",
            "difference_lower",
            "difference_upper"
        );
        foreach (var (score, difference, weight) in _ranked)
        {
            table.Add(
                score.Name,
                score.Stage,
                score.Points.Length,
                score.Looic.Value,
                score.Looic.StandardError,
                score.Points.Sum(point => point.PLoo),
                score.Waic.Value,
                score.Waic.StandardError,
                score.Points.Sum(point => point.PWaic),
                difference.Value,
                difference.StandardError,
                weight,
                score.LargestParetoK,
                score.HighParetoRows.Count,
                score.Points.Count(point => point.IsRefitted),
                score.Kfoldic.Value,
                score.Kfoldic.StandardError,
                difference.Value - 2 * difference.StandardError,
                difference.Value + 2 * difference.StandardError
            );
        }

        return table.Build();
    }

    public void AddResults(StageOutput output, string suffix)
    {
        foreach (var (score, _, weight) in _ranked)
        {
            var key = score.Name.Replace('-', '.') + suffix;
            output
                .Result($"looic.{key}", score.Looic.Value, score.Looic.StandardError)
                .Result($"waic.{key}", score.Waic.Value, score.Waic.StandardError)
                .Result($"weight.{key}", weight)
                .Result($"pareto_k.{key}", score.LargestParetoK);
            if (!double.IsNaN(score.Kfoldic.Value))
            {
                output.Result($"kfoldic.{key}", score.Kfoldic.Value, score.Kfoldic.StandardError);
            }
        }
    }

    /// <summary>A fit's Akaike weight, before the weights are made to sum to 1.</summary>
    private static double Support(Criterion difference) => Math.Exp(-difference.Value / 2);
}
