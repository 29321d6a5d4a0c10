namespace Quadrat.Statistics.Likelihood;

/// <summary>Fits a likelihood that has no derivatives, by a simplex search from one or more starts.</summary>
public static class MaximumLikelihood
{
    /// <summary>Maximises a log-likelihood, which may return NaN or an infinity where the parameters are impossible.</summary>
    /// <param name="logLikelihood">Takes the values in the order of <paramref name="parameters"/>, on their own scale.</param>
    /// <param name="parameters">The names, starting values and scales.</param>
    /// <param name="otherStarts">More places to climb from, for a surface that may have several peaks.</param>
    public static LikelihoodFit Fit(
        Func<double[], double> logLikelihood,
        IReadOnlyList<FreeParameter> parameters,
        IEnumerable<double[]>? otherStarts = null
    )
    {
        var best = (otherStarts ?? [])
            .Prepend([.. parameters.Select(parameter => parameter.Start)])
            .Select(start => SimplexSearch.Minimise(Cost, FreeParameter.ToSearchScale(parameters, start)))
            .MinBy(minimum => minimum.Value)!;
        return new LikelihoodFit(parameters, Cost, best);

        double Cost(double[] point) => -logLikelihood(FreeParameter.FromSearchScale(parameters, point));
    }
}
