using MathNet.Numerics;
using Quadrat.Statistics.Randomness;

namespace Quadrat.Statistics.Families;

/// <summary>
/// The log likelihood of all rows, up to a constant. It overwrites each predictor with the derivative by that predictor.
/// </summary>
public delegate double LikelihoodKernel(double[][] predictors);

/// <summary>
/// One row's place in columns of predictors: the mean's, and then one for each of the family's parameters, all on their links.
/// </summary>
public readonly record struct FamilyPoint(double[][] Predictors, int Index, double Trials = 1)
{
    public double Location => Predictors[0][Index];

    /// <summary>The value of a parameter on its link's scale, by its place among the family's parameters.</summary>
    public double Parameter(int place) => Predictors[1 + place][Index];
}

/// <summary>
/// A distribution of the response: row by row for predictions, and in vector lanes for sampling. It holds no parameter values.
/// </summary>
public abstract class Family
{
    public abstract string Name { get; }

    /// <summary>The scale on which the family reads its mean.</summary>
    public abstract Link Link { get; }

    /// <summary>The parameters besides the mean, in the order of their predictors.</summary>
    public virtual IReadOnlyList<FamilyParameter> Parameters => [];

    public virtual bool IsDiscrete => true;

    public virtual bool HasTrials => false;

    /// <summary>Whether the response is a label, which the family reads as its index.</summary>
    public virtual bool HasCategories => false;

    /// <summary>The last parameter, if the family mixes zeros with another family; otherwise null.</summary>
    public virtual FamilyParameter? ChanceOfZero => null;

    /// <summary>The links that the formula of the mean may have.</summary>
    internal virtual IReadOnlyList<Link> Links => Link == Link.Logit ? Link.OfProbabilities : Link.OfAmounts;

    public static Family Named(string name) => KnownFamilies.All.Single(family => family.Name == name);

    /// <summary>What a finite response would have to be for the family to give it; null if it can.</summary>
    public virtual string? Requirement(double response, double trials) => null;

    /// <summary>The mean response, zeros included; with trials, the mean for each.</summary>
    public abstract double Mean(FamilyPoint point);

    public abstract double LogDensity(FamilyPoint point, double response);

    /// <summary>P(Y ≤ response), for any number.</summary>
    public abstract double Cdf(FamilyPoint point, double response);

    /// <summary>P(Y > response). A family overrides this where it can keep the digits of a small probability.</summary>
    public virtual double Survival(FamilyPoint point, double response) => 1 - Cdf(point, response);

    public abstract double Sample(FamilyPoint point, RandomStream random);

    internal abstract LikelihoodKernel Likelihood(Observations observations);

    /// <summary>Whether a few sums stand for all the rows that share their predictors, whatever their responses.</summary>
    /// <param name="constants">The parameters that have no formula.</param>
    internal virtual bool HasSufficientStatistics(IReadOnlyList<FamilyParameter> constants) => true;

    /// <summary>The same family with another link, for one whose link is more than a rewriting of its mean.</summary>
    internal virtual Family WithLink(Link link) => this;

    /// <summary>The same family for a response with these labels.</summary>
    internal virtual Family WithCategories(IReadOnlyList<string> categories) => this;

    /// <summary>A response as the quantity whose mean the formula gives; NaN for one that says nothing of that mean.</summary>
    internal virtual double AsModelled(double response) => response;

    /// <summary>The largest response that the family tells apart from this one from below.</summary>
    internal double JustBelow(double response) => IsDiscrete ? Math.Ceiling(response) - 1 : Math.BitDecrement(response);

    /// <summary>E[Y; Y > response], from which a truncated mean follows. As written here it serves counts.</summary>
    internal virtual double PartialMean(FamilyPoint point, double response)
    {
        var mean = Mean(point) * point.Trials;
        for (var count = 1; count <= response; count++)
        {
            mean -= count * Math.Exp(LogDensity(point, count));
        }

        return mean;
    }

    /// <summary>Fills in the tails that censored and truncated rows need. A family with a closed form does it in lanes.</summary>
    internal virtual void LogTails(Tails tails) => tails.FillByRow(this);

    /// <summary>Writes the derivatives of <see cref="Cdf"/> by the first predictors, and returns how many those are.</summary>
    internal virtual int KnownCdfSlopes(FamilyPoint point, double response, Span<double> slopes) => 0;

    protected static bool IsCount(double value) => value >= 0 && double.IsInteger(value);

    protected static double LogFactorial(double count) =>
        count < int.MaxValue ? SpecialFunctions.FactorialLn((int)count) : SpecialFunctions.GammaLn(count + 1);
}
