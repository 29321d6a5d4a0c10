using System.Runtime.CompilerServices;
using Quadrat.Statistics.Families;
using Quadrat.Statistics.Posterior;
using Quadrat.Statistics.Vectors;

namespace Quadrat.Statistics.Comparison;

/// <summary>The log likelihood of observed rows under each draw of a fit, with any weights and censoring.</summary>
internal sealed class RowLikelihoods(Prediction prediction, Observation[] seen)
{
    /// <summary>A draw that gives the row an impossible mean cannot have given the row.</summary>
    [MethodImpl(Lanes.Hot)]
    public double[] Of(int row)
    {
        var draws = prediction.Row(row);
        var logLikelihoods = new double[draws.Count];
        for (var draw = 0; draw < logLikelihoods.Length; draw++)
        {
            var logLikelihood = draws.LogLikelihood(draw, seen[row]);
            logLikelihoods[draw] = double.IsNaN(logLikelihood) ? double.NegativeInfinity : logLikelihood;
        }

        return logLikelihoods;
    }
}
