using Quadrat.Analyses.Projection.Configuration;
using Quadrat.Analyses.Projection.Kernels;
using Quadrat.Statistics.Posterior;

namespace Quadrat.Analyses.Projection.Rates;

/// <summary>
/// A fitted rate at fixed sizes, for any draw and year. Each year's design is built once. Not for use across threads.
/// </summary>
internal sealed class RateGrid(RateModel model, double[] sizes, int draws)
{
    private readonly Dictionary<string, Prediction> _predictions = [];
    private (double Parameter, StandardShape Table)? _shape;

    /// <summary>The rate's mean, by state and size.</summary>
    public double[][] Means(int draw, Year year)
    {
        var (rate, rows) = (model.Rate, At(draw, year));
        var (most, requirement) =
            rate.Kind == RateKind.Probability
                ? (1, "from 0 to 1. Fit it with the bernoulli or binomial family")
                : (double.MaxValue, "finite and not negative. Fit it with a log link");
        return ByState(row =>
            rows.Mean(row) is var mean && mean >= 0 && mean <= most
                ? rate.Power == 1
                    ? mean
                    : Math.Pow(mean, rate.Power)
                : throw rate.Mistake($"{rate.Fit} predicts {mean:G4}{Place(row)}, but this rate must be {requirement}.")
        );
    }

    public SizeDistribution[][] Sizes(int draw, Year year)
    {
        var rows = At(draw, year);
        if (_shape?.Parameter.Equals(rows.Family.Shape) != true)
        {
            _shape = (rows.Family.Shape, new StandardShape(z => rows.StandardCdf(0, z), z => rows.StandardDensity(0, z)));
        }

        return ByState(row =>
            double.IsFinite(rows.Mean(row)) && rows.Sigma(row) is > 1e-100 and < 1e100
                ? new SizeDistribution(rows.Mean(row), rows.Sigma(row), _shape.Value.Table)
                : throw model.Rate.Mistake($"{model.Rate.Fit} has no finite mean and spread{Place(row)}. Narrow size_range.")
        );
    }

    /// <summary>The probability of each next state (zero for one never observed), by present state and size.</summary>
    public double[][][] Turnover(int draw, Year year, IReadOnlyList<string> states)
    {
        var (rows, categories) = (At(draw, year), model.Fit.Categories.ToList());
        return
        [
            .. states
                .Select(state => categories.IndexOf(state))
                .Select(next => ByState(row => next < 0 ? 0 : rows.Probability(row, next))),
        ];
    }

    /// <summary>What a year adds to the link-scale mean of each state, averaged over sizes.</summary>
    public IEnumerable<double> YearEffects(int draw, string year)
    {
        var (typical, actual) = (Predict(draw, null).Predictors[0], Predict(draw, year).Predictors[0]);
        return ByState(row => actual[row] - typical[row]).Select(bySize => bySize.Average());
    }

    private string Place(int row) => model.UsesSize ? $" at size {sizes[row % sizes.Length]:G4}" : "";

    private T[][] ByState<T>(Func<int, T> value) =>
        [.. model.States.Select((_, state) => Enumerable.Range(state * sizes.Length, sizes.Length).Select(value).ToArray())];

    private Distributions At(int draw, Year year)
    {
        var actual = Predict(draw, model.Years.Contains(year.Name) ? year.Name : null);
        return year.IsSynchronous && model.UsesPartner
            ? actual.With([.. Predict(draw, null).Predictors.Zip(actual.Predictors, Synchronised)])
            : actual;
    }

    private double[] Synchronised(double[] typical, double[] actual)
    {
        var meanEffect = new double[sizes.Length];
        for (var row = 0; row < typical.Length; row++)
        {
            meanEffect[row % sizes.Length] += (actual[row] - typical[row]) / model.States.Count;
        }

        return [.. typical.Select((predictor, row) => predictor + meanEffect[row % sizes.Length])];
    }

    private Distributions Predict(int draw, string? year)
    {
        if (!_predictions.TryGetValue(year ?? "", out var prediction))
        {
            _predictions[year ?? ""] = prediction = model.At(sizes, year);
        }

        // The projection's draws are spread evenly over all of the fit's chains.
        return prediction.Draw((int)((draw + 0.5) * model.Fit.DrawCount / draws));
    }
}
