using Quadrat.Core.Stages;
using Quadrat.Statistics.Likelihood;
using Quadrat.Statistics.Randomness;

namespace Quadrat.Analyses.OneStepAhead;

/// <summary>One model fitted to one group of cultures, with normal errors of one variance about its predictions.</summary>
public sealed record CultureFit(CultureModel Model, LikelihoodFit Fit, ConfidenceInterval[] Intervals, double[] Predictions)
{
    private const int ScreenedPerStart = 40;
    private const double ScreenedLogRange = 3;

    public bool IsIdentified(int parameter) => Fit.Converged && Fit.IsIdentified(parameter, Intervals[parameter]);

    public IReadOnlyList<string> Unidentified => [.. Model.Free.Where((_, i) => !IsIdentified(i)).Select(parameter => parameter.Name)];

    /// <summary>Fits the smaller models first, so that each larger one can also climb from the best that it contains.</summary>
    /// <param name="starts">How many of the screened random points to climb from, besides the user's guess.</param>
    public static List<CultureFit> OfEach(List<CultureModel> models, Cultures cultures, int starts, bool profile, ulong seed, Work work)
    {
        var fits = new List<CultureFit>();
        foreach (var model in models.OrderBy(model => model.Free.Count))
        {
            var predictor = new OneStepPredictor(model, cultures);
            double[][] points = [.. Screened(model, predictor, starts, new RandomStream(seed)), .. FromContained(model, fits)];
            var best = points.Select(point => Climb(model, predictor, point, work)).MaxBy(fit => fit.LogLikelihood)!;
            ConfidenceInterval[] intervals = [.. model.Free.Select((_, i) => profile ? best.ProfileInterval(i) : best.WaldInterval(i))];
            fits.Add(new CultureFit(model, best, intervals, predictor.Predict(best.Estimates)));
        }

        return [.. fits.OrderBy(fit => models.IndexOf(fit.Model))];
    }

    private static LikelihoodFit Climb(CultureModel model, OneStepPredictor predictor, double[] start, Work work)
    {
        work.Cancellation.ThrowIfCancellationRequested();
        return LeastSquares.Fit(predictor.Residuals, [.. model.Free.Zip(start, (free, value) => free with { Start = value })]).Fit;
    }

    private static IEnumerable<double[]> Screened(CultureModel model, OneStepPredictor predictor, int starts, RandomStream random) =>
        Enumerable.Range(0, ScreenedPerStart * starts)
            .Select(_ => model.Free.Select(free => free.Start * Math.Exp(ScreenedLogRange * (2 * random.NextDouble() - 1))).ToArray())
            .OrderBy(point => predictor.Residuals(point).Sum(residual => double.IsNaN(residual) ? double.PositiveInfinity : residual * residual))
            .Take(starts)
            .Prepend([.. model.Free.Select(free => free.Start)]);

    // Further parameters start near zero, where the larger model usually reduces to the smaller.
    private static IEnumerable<double[]> FromContained(CultureModel model, List<CultureFit> fits) => fits
        .Where(smaller => smaller.Model.Free.All(model.Free.Contains))
        .OrderByDescending(smaller => smaller.Fit.LogLikelihood)
        .Take(1)
        .Select(smaller => smaller.Model.Free.Zip(smaller.Fit.Estimates).ToDictionary())
        .Select(estimates => model.Free.Select(free => estimates.GetValueOrDefault(free, free.Start / 100)).ToArray());
}
