using MathNet.Numerics.Statistics;
using Quadrat.Statistics.Expressions;

namespace Quadrat.Analyses.Coexistence;

/// <summary>The draws of one species' parameters under one density function, in one environment, facing one rival.</summary>
internal sealed class PlantPosterior
{
    public const string Lambda = "lambda";
    public const string OwnAlpha = "alpha_ii";
    public const string RivalAlpha = "alpha_ij";

    private readonly CompetitorLimits _limits;
    private readonly double[] _rates;
    private readonly double[] _rateSlopes;

    /// <param name="parameters">λ, both α, and any predictor of the vital rate. A single value holds for every draw.</param>
    public PlantPosterior(AnnualPlant plant, DensityFunction function, OrderedDictionary<string, double[]> parameters)
    {
        Plant = plant;
        Function = function;
        Parameters = parameters;
        _limits = new CompetitorLimits(function.LowestRate, function.HighestRate, plant.MostPlants);
        var eta = plant.Germination / plant.Turnover * new Variable(Lambda);
        var draws = Enumerable.Range(0, parameters.Values.Max(values => values.Length));
        _rates = Evaluate(function.VitalRate);
        _rateSlopes = Evaluate(eta * function.VitalRate.Derivative(DensityFunction.Eta));

        double[] Evaluate(Expression expression)
        {
            var ofParameters = expression.Substitute(name => name == DensityFunction.Eta ? eta : null);
            return [.. draws.Select(draw => ofParameters.Evaluate(name => At(name, draw)))];
        }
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

    /// <summary>How fast N′/N falls with crowding at equilibrium: turnover / (η dr/dη), whatever the density function.</summary>
    public double ResponseToCrowding(int draw) => Plant.Turnover / _rateSlopes[draw];

    /// <summary>Whether the monoculture overshoots into cycles, as it does once the yearly map's slope passes −1.</summary>
    public bool Cycles(int draw) =>
        this[draw] is { GrowsAlone: true, OwnAlpha: > 0 } && 1 - ResponseToCrowding(draw) * _rates[draw] < -1;

    public YearlyGrowth Growth(int draw)
    {
        var eta = Plant.Germination / Plant.Turnover * At(Lambda, draw);
        return new YearlyGrowth(Function.Curve, Plant.Turnover, eta, Function.Curve.Predictors.Select(name => At(name, draw)));
    }

    /// <summary>The mean yearly ln(N′/N) when rare among the rival; NaN if the rival alone grows without bound.</summary>
    public double InvasionGrowth(PlantPosterior resident, int draw)
    {
        var effect = At(RivalAlpha, draw);
        if (resident.Cycles(draw))
        {
            return Growth(draw).InvasionOverCycles(effect, resident[draw], resident.Growth(draw));
        }

        var residents = resident[draw].PlantsAlone;
        return double.IsFinite(residents) ? Growth(draw).LogRate(effect * residents) : double.NaN;
    }

    private static double[] Spaced(double[] draws, int kept) =>
        draws.Length <= kept ? draws : [.. Enumerable.Range(0, kept).Select(i => draws[(long)i * draws.Length / kept])];

    private double At(string name, int draw) => Parameters[name][draw % Parameters[name].Length];
}
