namespace Quadrat.Statistics.Likelihood;

/// <summary>Along a ridge the parameters never come to rest, so a fit has converged once its log-likelihood has.</summary>
public static class SettledFit
{
    private const int RoundIterations = 25;
    private const int MostRounds = 20;
    private const double NegligibleGain = 0.01;

    public static (LeastSquaresFit Fit, bool Converged) From(
        Func<double[], double[]> residuals,
        IReadOnlyList<FreeParameter> start
    )
    {
        var fit = LeastSquares.Fit(residuals, start, RoundIterations);
        var converged = fit.Fit.Converged;
        for (var round = 1; round < MostRounds && !converged; round++)
        {
            var before = fit.Fit.LogLikelihood;
            fit = LeastSquares.Fit(residuals, At(start, fit.Estimates), RoundIterations);
            converged = fit.Fit.Converged || fit.Fit.LogLikelihood - before < NegligibleGain;
        }

        return (fit, converged && residuals([.. fit.Estimates]).All(double.IsFinite));
    }

    /// <summary>The same parameters, starting at other values.</summary>
    public static FreeParameter[] At(IEnumerable<FreeParameter> parameters, IEnumerable<double> values) =>
        [.. parameters.Zip(values, (parameter, value) => parameter with { Start = value })];
}
