using Quadrat.Statistics.Priors;

namespace Quadrat.Statistics.Models;

/// <summary>
/// The rising thresholds of an ordinal model. They stand in for its intercept, so the sampler moves them, and their default
/// prior applies to them, as distances from the predictor's mean over the rows: the first distance, then the log of each gap.
/// </summary>
/// <param name="first">The index of the first threshold among the values.</param>
/// <param name="columnMeans">The mean of each coefficient's column, by the coefficient's index.</param>
/// <param name="meanOffset">The mean of the predictor's offset.</param>
internal sealed class Thresholds(Threshold[] cuts, int first, (int Index, double Mean)[] columnMeans, double meanOffset)
    : IParameterBlock
{
    public int Dimension => cuts.Length;

    public IEnumerable<(string Term, string Prior)> Priors =>
        cuts.Select(cut => (cut.Name, cut.Prior.ToString() + (cut.IsCentred ? " (default)" : "")));

    public void Start(Span<double> values)
    {
        for (var k = 0; k < cuts.Length; k++)
        {
            values[first + k] = MeanPredictor(values) + cuts[k].Start;
        }
    }

    public double Constrain(ReadOnlySpan<double> free, Span<double> values)
    {
        var centre = MeanPredictor(values);
        var logPrior = 0.0;
        for (var k = 0; k < cuts.Length; k++)
        {
            values[first + k] = k == 0 ? centre + free[0] : values[first + k - 1] + Math.Exp(free[k]);
            logPrior += (k == 0 ? 0 : free[k]) + PriorAt(k, values, centre).LogDensity;
        }

        return logPrior;
    }

    public void PullBack(
        ReadOnlySpan<double> free,
        ReadOnlySpan<double> values,
        Span<double> valueGradient,
        Span<double> freeGradient
    )
    {
        var centre = MeanPredictor(values);
        var byThisAndLater = 0.0;
        var byCentre = 0.0;
        for (var k = cuts.Length - 1; k >= 0; k--)
        {
            var priorSlope = PriorAt(k, values, centre).Slope;
            byThisAndLater += valueGradient[first + k] + priorSlope;
            byCentre += valueGradient[first + k] + (cuts[k].IsCentred ? 0 : priorSlope);
            freeGradient[k] = k == 0 ? byThisAndLater : byThisAndLater * Math.Exp(free[k]) + 1;
        }

        foreach (var (index, mean) in columnMeans)
        {
            valueGradient[index] += byCentre * mean;
        }
    }

    public void Unconstrain(ReadOnlySpan<double> values, Span<double> free)
    {
        free[0] = values[first] - MeanPredictor(values);
        for (var k = 1; k < cuts.Length; k++)
        {
            free[k] = Math.Log(values[first + k] - values[first + k - 1]);
        }
    }

    private (double LogDensity, double Slope) PriorAt(int k, ReadOnlySpan<double> values, double centre) =>
        cuts[k].Prior.At(values[first + k] - (cuts[k].IsCentred ? centre : 0));

    private double MeanPredictor(ReadOnlySpan<double> values)
    {
        var total = meanOffset;
        foreach (var (index, mean) in columnMeans)
        {
            total += values[index] * mean;
        }

        return total;
    }
}
