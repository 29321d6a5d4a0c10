using MathNet.Numerics.Statistics;
using Quadrat.Statistics.Expressions;

namespace Quadrat.Analyses.Coexistence;

/// <summary>The draws of one species' parameters under one density function, in one environment, facing one rival.</summary>
internal sealed class PlantPosterior
{
    public const string Lambda = "lambda";
    public const string OwnAlpha = "alpha_ii";
    public const string RivalAlpha = "alpha_ij";

    private readonly Limits _limits;
    private readonly double[] _rates;
    private readonly double[] _rateSlopes;

    /// <param name="parameters">λ, both α, and any predictor of the vital rate. A single value holds for every draw.</param>
    public PlantPosterior(AnnualPlant plant, DensityFunction function, OrderedDictionary<string, double[]> parameters)
    {
        (Plant, Function, Parameters) = (plant, function, parameters);
        _limits = new Limits(function.LowestRate, function.HighestRate, plant.MostPlants);
        var eta = plant.Germination / plant.Turnover * new Variable(Lambda);
        var rate = function.VitalRate.Substitute(name => name == DensityFunction.Eta ? eta : null);
        var draws = Enumerable.Range(0, parameters.Values.Max(values => values.Length));
        _rates = Evaluate(rate);
        _rateSlopes = Evaluate(new Variable(Lambda) * rate.Derivative(Lambda));

        double[] Evaluate(Expression expression) => [.. draws.Select(draw => expression.Evaluate(name => At(name, draw)))];
    }

    public AnnualPlant Plant { get; }

    public DensityFunction Function { get; }

    public OrderedDictionary<string, double[]> Parameters { get; }

    public IReadOnlyList<double> Rates => _rates;

    public int DrawCount => _rates.Length;

    public Competitor this[int draw] => new(_rates[draw % DrawCount], At(OwnAlpha, draw), At(RivalAlpha, draw), _limits);

    /// <summary>Every parameter at its median, but for one that keeps some evenly spaced draws.</summary>
    public PlantPosterior AtMedians(string? except = null, int kept = 1)
    {
        var held = new OrderedDictionary<string, double[]>();
        foreach (var (name, draws) in Parameters)
        {
            held[name] = name == except ? Spaced(draws, kept) : [draws.Median()];
        }

        return new PlantPosterior(Plant, Function, held);
    }

    /// <summary>
    /// Whether the monoculture overshoots into cycles. The yearly map's slope at equilibrium is 1 − turnover × r / (η dr/dη),
    /// whatever the density function, and cycles begin where that passes −1.
    /// </summary>
    public bool Cycles(int draw) =>
        this[draw] is { GrowsAlone: true, OwnAlpha: > 0 } && Plant.Turnover * _rates[draw] > 2 * _rateSlopes[draw];

    private static double[] Spaced(double[] draws, int kept) =>
        draws.Length <= kept ? draws : [.. Enumerable.Range(0, kept).Select(i => draws[(long)i * draws.Length / kept])];

    private double At(string name, int draw) => Parameters[name][draw % Parameters[name].Length];
}
