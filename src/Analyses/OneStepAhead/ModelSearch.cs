using Quadrat.Core.Stages;
using Quadrat.Statistics.Likelihood;
using Quadrat.Statistics.Randomness;

namespace Quadrat.Analyses.OneStepAhead;

/// <summary>Climbs each model's likelihood from several starts, since it often has several peaks.</summary>
/// <param name="starts">How many of the screened random points to climb from, besides the user's guess.</param>
internal sealed class ModelSearch(int starts, bool profile, Work work)
{
    private const int ScreenedPerStart = 20;
    private const double ScreenedLogRange = 3;

    // Every start climbs a little way, and only the highest goes on.
    private const int HeatIterations = 8, RoundIterations = 25, MostRounds = 8;
    private const double NegligibleGain = 0.01;

    /// <summary>Fits the smaller models first, so that each larger one can also climb from the best that it contains.</summary>
    public List<CultureFit> FitEach(List<CultureModel> models, Cultures cultures, ulong seed)
    {
        var fits = new List<CultureFit>();
        foreach (var model in models.OrderBy(model => model.Free.Count))
        {
            var predictor = new OneStepPredictor(model, cultures);
            var leader = Screened(model, predictor, new RandomStream(seed))
                .Concat(FromContained(model, fits))
                .Select(start => Climb(model, predictor, start, HeatIterations))
                .MinBy(fit => fit.SumOfSquares)!;
            fits.Add(Settle(model, predictor, leader));
        }

        return [.. fits.OrderBy(fit => models.IndexOf(fit.Model))];
    }

    // Further parameters start near zero, where the larger model usually reduces to the smaller.
    private static IEnumerable<double[]> FromContained(CultureModel model, List<CultureFit> fits) => fits
        .Where(smaller => smaller.Model.Free.All(model.Free.Contains))
        .OrderByDescending(smaller => smaller.Fit.LogLikelihood)
        .Take(1)
        .Select(smaller => smaller.Model.Free.Zip(smaller.Fit.Estimates).ToDictionary())
        .Select(estimates => model.Free.Select(free => estimates.GetValueOrDefault(free, free.Start / 100)).ToArray());

    // Along a ridge the parameters never come to rest, so it is enough that the log-likelihood does.
    private CultureFit Settle(CultureModel model, OneStepPredictor predictor, LeastSquaresFit fit)
    {
        var converged = false;
        for (var round = 0; round < MostRounds && !converged; round++)
        {
            var before = fit.Fit.LogLikelihood;
            fit = Climb(model, predictor, fit.Estimates, RoundIterations);
            converged = fit.Fit.Converged || fit.Fit.LogLikelihood - before < NegligibleGain;
        }

        return new CultureFit(model, predictor, fit, converged, profile);
    }

    private LeastSquaresFit Climb(CultureModel model, OneStepPredictor predictor, IEnumerable<double> start, int iterations)
    {
        work.Cancellation.ThrowIfCancellationRequested();
        FreeParameter[] parameters = [.. model.Free.Zip(start, (free, value) => free with { Start = value })];
        return LeastSquares.Fit(predictor.Residuals, parameters, iterations);
    }

    private IEnumerable<double[]> Screened(CultureModel model, OneStepPredictor predictor, RandomStream random) => Enumerable
        .Range(0, ScreenedPerStart * starts)
        .Select(_ => model.Free.Select(free => free.Start * Math.Exp(ScreenedLogRange * (2 * random.NextDouble() - 1))).ToArray())
        .OrderBy(point => predictor.Residuals(point).Sum(miss => double.IsNaN(miss) ? double.PositiveInfinity : miss * miss))
        .Take(starts)
        .Prepend([.. model.Free.Select(free => free.Start)]);
}
