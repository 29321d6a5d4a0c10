using MathNet.Numerics;
using Quadrat.Statistics.Randomness;

namespace Quadrat.Statistics.Families;

/// <summary>
/// The log likelihood of all rows, up to a constant. It overwrites each predictor with the derivative by that predictor.
/// </summary>
public delegate (double LogLikelihood, double ShapeSlope) LikelihoodKernel(double[][] predictors, double shape);

/// <summary>One row's place in columns of predictors, which are on the scale of the family's link.</summary>
public readonly record struct FamilyPoint(double[][] Predictors, int Index, double Trials = 1)
{
    public double Location => Predictors[0][Index];

    public double LogSigma => Predictors[1][Index];
}

/// <summary>A family's one parameter that is the same for all rows.</summary>
public sealed record ShapeParameter(string Name, string DefaultPrior, double Lower, double Start);

/// <summary>A distribution of the response: row by row for predictions, and in vector lanes for sampling.</summary>
public abstract class Family
{
    public static IReadOnlyList<Family> All { get; } =
    [
        new GaussianFamily(),
        new StudentFamily(),
        new SkewNormalFamily(),
        new BinomialFamily(hasTrials: false),
        new BinomialFamily(hasTrials: true),
        new PoissonFamily(),
        new NegativeBinomialFamily(isTruncated: false),
        new NegativeBinomialFamily(isTruncated: true),
        new ExponentialFamily(),
        new CategoricalFamily(),
    ];

    public abstract string Name { get; }

    public abstract Link Link { get; }

    /// <summary>Whether the second predictor is the logarithm of sigma.</summary>
    public bool HasScale => this is LocationScaleFamily;

    public virtual bool HasTrials => false;

    public virtual ShapeParameter? ShapeParameter => null;

    /// <summary>The value that <see cref="WithShape"/> gave the shape parameter.</summary>
    public virtual double Shape => double.NaN;

    /// <summary>Whether a few sums stand for all the rows that share their predictors, whatever their responses.</summary>
    public virtual bool HasSufficientStatistics => true;

    public virtual bool IsDiscrete => true;

    public static Family Named(string name) => All.Single(family => family.Name == name);

    public virtual Family WithShape(double shape) => this;

    /// <summary>What a finite response would have to be for the family to give it; null if it can.</summary>
    public virtual string? Requirement(double response, double trials) => null;

    /// <summary>The mean response; with trials, the probability for each.</summary>
    public abstract double Mean(FamilyPoint point);

    public abstract double LogDensity(FamilyPoint point, double response);

    public abstract double Cdf(FamilyPoint point, double response);

    public abstract double Sample(FamilyPoint point, RandomStream random);

    public abstract LikelihoodKernel Likelihood(Observations observations);

    protected static bool IsCount(double value) => value >= 0 && double.IsInteger(value);

    protected static double LogFactorial(double count) =>
        count < int.MaxValue ? SpecialFunctions.FactorialLn((int)count) : SpecialFunctions.GammaLn(count + 1);
}
