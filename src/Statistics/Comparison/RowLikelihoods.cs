using System.Runtime.CompilerServices;
using Quadrat.Statistics.Families;
using Quadrat.Statistics.Posterior;
using Quadrat.Statistics.Vectors;

namespace Quadrat.Statistics.Comparison;

/// <summary>The log likelihood of observed rows under each draw of a fit, with any weights and censoring.</summary>
internal sealed class RowLikelihoods(Prediction prediction, Observation[] seen)
{
    [MethodImpl(Lanes.Hot)]
    public double[] Of(int row)
    {
        var draws = prediction.Row(row);
        if (draws.IsLocationScale && seen[row] is { Weight: 1, IsCensored: false } exact)
        {
            return Possible(((LocationScaleFamily)draws.Family).LogDensities(draws.Predictors, exact.Value));
        }

        var logLikelihoods = new double[draws.Count];
        for (var draw = 0; draw < logLikelihoods.Length; draw++)
        {
            logLikelihoods[draw] = draws.LogLikelihood(draw, seen[row]);
        }

        return Possible(logLikelihoods);
    }

    /// <summary>A draw that gives the row an impossible mean cannot have given the row.</summary>
    [MethodImpl(Lanes.Hot)]
    private static double[] Possible(double[] logLikelihoods)
    {
        foreach (ref var logLikelihood in logLikelihoods.AsSpan())
        {
            if (double.IsNaN(logLikelihood))
            {
                logLikelihood = double.NegativeInfinity;
            }
        }

        return logLikelihoods;
    }
}
