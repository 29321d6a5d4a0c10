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
    private const int TrialIterations = 8;

    // Relative to the counts. Among fits closer than this, the solver's own error decides which seems best.
    private const double NegligibleError = 1e-4;

    /// <summary>Fits the smaller models first, so that each larger one can also climb from the best that it contains.</summary>
    public List<CultureFit> FitEach(List<CultureModel> models, Cultures cultures, ulong seed)
    {
        var fits = new List<CultureFit>();
        foreach (var model in models.OrderBy(model => model.Free.Count))
        {
            var predictor = new OneStepPredictor(model, cultures);
            var leader = Screened(model, predictor, new RandomStream(seed))
                .Concat(FromContained(model, fits))
                .Select(start => Climb(model, predictor, start))
                .MinBy(fit => fit.SumOfSquares)!;
            var (settled, converged) = Settle(model, predictor, cultures, leader.Estimates);
            fits.Add(new CultureFit(model, predictor, settled, converged, profile));
        }

        return [.. fits.OrderBy(fit => models.IndexOf(fit.Model))];
    }

    /// <summary>Climbs to the peak, and again with finer steps of the equations if those give another likelihood there.</summary>
    private static (LeastSquaresFit Fit, bool Converged) Settle(
        CultureModel model,
        OneStepPredictor predictor,
        Cultures cultures,
        IReadOnlyList<double> start
    )
    {
        var weights = predictor.Variances.Weights(predictor.Misses(start));
        var negligible = cultures.Steps.Zip(weights, (step, weight) => Math.Pow(NegligibleError * weight * step.Value, 2)).Sum();
        var quick = ConfirmedFit.From(predictor.Residuals, model.Free, start, negligible);
        double[] estimates = [.. quick.Fit.Estimates];
        var quickResiduals = predictor.Residuals(estimates);
        predictor.SolvesFinely = true;
        var fineResiduals = predictor.Residuals(estimates);
        var isSolvable = Array.TrueForAll(fineResiduals, double.IsFinite);
        if (isSolvable && !ConfirmedFit.Agree(quickResiduals, fineResiduals, negligible))
        {
            return ConfirmedFit.From(predictor.Residuals, model.Free, estimates, negligible);
        }

        predictor.SolvesFinely = false;
        return (quick.Fit, quick.Converged && isSolvable);
    }

    // Further parameters start near zero, where the larger model usually reduces to the smaller.
    private static IEnumerable<double[]> FromContained(CultureModel model, List<CultureFit> fits)
    {
        var contained = fits.Where(smaller => smaller.Model.Free.All(model.Free.Contains));
        if (contained.MaxBy(smaller => smaller.Fit.LogLikelihood) is not { } best)
        {
            return [];
        }

        var estimates = best.Model.Free.Zip(best.Fit.Estimates).ToDictionary();
        double[] start = [.. model.Free.Select(free => estimates.GetValueOrDefault(free, free.Start / 100))];
        return [start];
    }

    private LeastSquaresFit Climb(CultureModel model, OneStepPredictor predictor, IEnumerable<double> start)
    {
        work.Cancellation.ThrowIfCancellationRequested();
        return LeastSquares.Fit(predictor.Residuals, SettledFit.At(model.Free, start), TrialIterations);
    }

    /// <summary>The user's guess, and then the best of many random points about it.</summary>
    private IEnumerable<double[]> Screened(CultureModel model, OneStepPredictor predictor, RandomStream random)
    {
        double[] guess = [.. model.Free.Select(free => free.Start)];
        var points = Enumerable.Range(0, ScreenedPerStart * starts).Select(_ => Array.ConvertAll(guess, Scattered));
        return points.OrderBy(SumOfSquares).Take(starts).Prepend(guess);

        double Scattered(double value) => value * Math.Exp(ScreenedLogRange * (2 * random.NextDouble() - 1));

        double SumOfSquares(double[] point) =>
            predictor.Residuals(point).Sum(miss => double.IsNaN(miss) ? double.PositiveInfinity : miss * miss);
    }
}
