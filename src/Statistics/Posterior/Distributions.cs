using Quadrat.Statistics.Families;
using Quadrat.Statistics.Randomness;

namespace Quadrat.Statistics.Posterior;

/// <summary>The response's distribution at each row of one draw, or under each draw at one row.</summary>
public sealed class Distributions
{
    // Each holds a value for every element, or one for all.
    private readonly Family[] _families;
    private readonly double[] _trials;

    internal Distributions(double[][] predictors, Family[] families, double[] trials) =>
        (Predictors, _families, _trials) = (predictors, families, trials);

    /// <summary>On the scale of the family's link: the mean and then any log sigma, or each category but the reference.</summary>
    public double[][] Predictors { get; }

    public int Count => Predictors[0].Length;

    /// <summary>The family with the first element's shape, which all the rows of a draw share.</summary>
    public Family Family => _families[0];

    /// <summary>The same families at other predictors, such as an average over group levels.</summary>
    public Distributions With(double[][] predictors) => new(predictors, _families, _trials);

    /// <summary>The mean response; for the binomial, the probability in each trial.</summary>
    public double Mean(int index) => FamilyAt(index).Mean(Point(index));

    public double[] Means() => [.. Enumerable.Range(0, Count).Select(Mean)];

    public double Sigma(int index) => Math.Exp(Point(index).LogSigma);

    public double Cdf(int index, double response) => FamilyAt(index).Cdf(Point(index), response);

    public double LogDensity(int index, double response) => FamilyAt(index).LogDensity(Point(index), response);

    /// <summary>The probability of a count, or of a category by its index.</summary>
    public double Probability(int index, int response) => Math.Exp(LogDensity(index, response));

    public double Sample(int index, RandomStream random) => FamilyAt(index).Sample(Point(index), random);

    /// <summary>The distribution function of (response − mean) / sigma.</summary>
    public double StandardCdf(int index, double z) => ((LocationScaleFamily)FamilyAt(index)).StandardCdf(z);

    public double StandardDensity(int index, double z) => Math.Exp(((LocationScaleFamily)FamilyAt(index)).StandardLogDensity(z));

    private Family FamilyAt(int index) => _families[_families.Length == 1 ? 0 : index];

    private FamilyPoint Point(int index) => new(Predictors, index, _trials[_trials.Length == 1 ? 0 : index]);
}
