using Quadrat.Statistics.Families;
using Quadrat.Statistics.Randomness;

namespace Quadrat.Statistics.Posterior;

/// <summary>
/// The response's distribution at each row of one draw, or under each draw at one row. It is that of the values which could be
/// recorded, so it includes any extra zeros and is taken after any truncation.
/// </summary>
public sealed class Distributions
{
    // Each holds a value for every element, or one for all.
    private readonly double[] _trials;
    private readonly ResponseRange[]? _limits;

    /// <param name="limits">Null unless the response is truncated.</param>
    internal Distributions(Family family, double[][] predictors, double[] trials, ResponseRange[]? limits)
    {
        Family = family;
        Predictors = predictors;
        _trials = trials;
        _limits = limits;
    }

    public Family Family { get; }

    /// <summary>On their links' scales: the mean and then each parameter, or each category but the reference.</summary>
    public double[][] Predictors { get; }

    public int Count => Predictors[0].Length;

    /// <summary>
    /// Whether the response is <see cref="Location"/> + <see cref="Sigma"/> × z, with z as <see cref="Shape"/> says.
    /// </summary>
    public bool IsLocationScale => Family is LocationScaleFamily && _limits is null;

    /// <summary>The same family at other predictors, such as an average over group levels.</summary>
    public Distributions With(double[][] predictors) => new(Family, predictors, _trials, _limits);

    /// <summary>The mean response; for the binomial families, the mean in each trial.</summary>
    public double Mean(int index) => _limits is null ? Family.Mean(Point(index)) : Limits(index).Mean(Family, Point(index));

    public double[] Means() => [.. Enumerable.Range(0, Count).Select(Mean)];

    public double Cdf(int index, double response) =>
        _limits is null ? Family.Cdf(Point(index), response) : Probability(index, ResponseRange.All with { Through = response });

    /// <summary>1 − <see cref="Cdf"/>, without the loss of digits.</summary>
    public double Survival(int index, double response) =>
        _limits is null
            ? Family.Survival(Point(index), response)
            : Probability(index, ResponseRange.All with { After = response });

    /// <summary>
    /// The least response at which <see cref="Cdf"/> reaches a probability. It takes some fifty values of that.
    /// </summary>
    public double Quantile(int index, double probability) => Limits(index).Quantile(Family, Point(index), probability);

    public double LogDensity(int index, double response) =>
        _limits is null ? Family.LogDensity(Point(index), response)
        : Limits(index).Contains(response) ? Family.LogDensity(Point(index), response) - Math.Log(Kept(index))
        : double.NegativeInfinity;

    /// <summary>The probability of a count, or of a category by its index.</summary>
    public double Probability(int index, int response) => Math.Exp(LogDensity(index, response));

    /// <summary>What a recorded row adds to the log likelihood, with its weight and censoring.</summary>
    public double LogLikelihood(int index, Observation observed) =>
        observed.Weight == 0 ? 0
        : observed.Censored is { } range ? observed.Weight * Math.Log(Probability(index, range))
        : observed.Weight * LogDensity(index, observed.Value);

    /// <summary>The chances of a response below what was recorded, and of one up to and including it.</summary>
    public (double Below, double Through) CdfRange(int index, Observation observed)
    {
        var range = observed.Censored ?? new ResponseRange(Family.JustBelow(observed.Value), observed.Value);
        var through = double.IsInfinity(range.Through) ? 1 : Cdf(index, range.Through);

        // A continuous family has no atom but at zero.
        var isAtom = observed.IsCensored || Family.IsDiscrete || observed.Value == 0;
        var below =
            double.IsInfinity(range.After) ? 0
            : isAtom ? Cdf(index, range.After)
            : through;
        return (below, through);
    }

    public double Sample(int index, RandomStream random) =>
        _limits is null ? Family.Sample(Point(index), random) : Limits(index).Sample(Family, Point(index), random);

    public double Location(int index) => Predictors[0][index];

    public double Sigma(int index) => LocationScaleFamily.Sigma(Point(index));

    /// <summary>The parameters after sigma. Elements that are equal in them have the same distribution of z.</summary>
    public (double First, double Second) Shape(int index) =>
        (Predictors.Length > 2 ? Predictors[2][index] : 0, Predictors.Length > 3 ? Predictors[3][index] : 0);

    /// <summary>The distribution function of z = (response − location) / sigma.</summary>
    public double StandardCdf(int index, double z) => ((LocationScaleFamily)Family).StandardCdf(Point(index), z);

    public double StandardDensity(int index, double z) =>
        Math.Exp(((LocationScaleFamily)Family).StandardLogDensity(Point(index), z));

    private double Probability(int index, ResponseRange range) =>
        range.Within(Limits(index)).Probability(Family, Point(index)) / Kept(index);

    /// <summary>The probability that truncation leaves.</summary>
    private double Kept(int index) => Limits(index).Probability(Family, Point(index));

    private ResponseRange Limits(int index) => _limits?[_limits.Length == 1 ? 0 : index] ?? ResponseRange.All;

    private FamilyPoint Point(int index) => new(Predictors, index, _trials[_trials.Length == 1 ? 0 : index]);
}
