using System.Runtime.CompilerServices;
using MathNet.Numerics.Statistics;
using Quadrat.Core.Stages;
using Quadrat.Core.Tables;
using Quadrat.Statistics.Designs;
using Quadrat.Statistics.Diagnostics;
using Quadrat.Statistics.Families;
using Quadrat.Statistics.Posterior;
using Quadrat.Statistics.Vectors;

namespace Quadrat.Statistics.Comparison;

/// <summary>An information criterion on the deviance scale, with its standard error over rows.</summary>
internal readonly record struct Criterion(double Value, double StandardError)
{
    public static Criterion Of(IEnumerable<double> pointwiseElpd)
    {
        var points = pointwiseElpd.ToArray();
        return new(-2 * points.Sum() + 0.0, 2 * Math.Sqrt(points.Length) * points.StandardDeviation());
    }
}

/// <summary>How well one fit predicts each row.</summary>
internal sealed record ModelScore(string Stage, string Name, int DrawCount, PointwiseFit[] Points)
{
    private const int RowsABatch = 256;

    public Criterion Looic => Criterion.Of(Points.Select(point => point.ElpdLoo));

    public Criterion Waic => Criterion.Of(Points.Select(point => point.ElpdWaic));

    public double ParetoLimit => PointwiseFit.ParetoLimit(DrawCount);

    public double LargestParetoK => Points.Max(point => point.ParetoK);

    public int HighParetoRows => Points.Count(point => point.ParetoK > ParetoLimit);

    /// <summary>Goes a row at a time, so no more than one row's draws are held on each thread.</summary>
    public static ModelScore Of(string stage, string name, FittedModel model, Table rows, Work work)
    {
        var (prediction, response) = (model.WithinGroups(rows), model.Design.Observed(rows));
        var batches = Enumerable.Range(0, rows.RowCount).Chunk(RowsABatch).ToList();
        var points = work.Map(batches.Count, batch =>
            Array.ConvertAll(batches[batch], row => Score(prediction.Row(row), response[row]))
        );
        return new ModelScore(stage, name, model.DrawCount, [.. points.SelectMany(batch => batch)]);
    }

    public ModelScore Within(IEnumerable<int> rows) => this with { Points = [.. rows.Select(row => Points[row])] };

    [MethodImpl(Lanes.Hot)]
    private static PointwiseFit Score(Distributions draws, Observation response)
    {
        var logDensities = new double[draws.Count];
        for (var draw = 0; draw < logDensities.Length; draw++)
        {
            logDensities[draw] = draws.LogLikelihood(draw, response);
        }

        return PointwiseFit.Of(logDensities);
    }
}
