using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Quadrat.Statistics.Priors;
using Quadrat.Statistics.Randomness;
using Quadrat.Statistics.Vectors;

namespace Quadrat.Statistics.Families;

/// <summary>
/// Ordered classes, read as their index: P(y ≤ k) = F(cutₖ − η), where F is the inverse of the link. The mean is that of the
/// classes' scores, which are their labels if those are all numbers and otherwise 1, 2, 3 and so on.
/// </summary>
internal sealed class CumulativeFamily(Link link, IReadOnlyList<string> classes) : Family
{
    private readonly LatentDistribution _latent =
        link == Link.Probit ? LatentDistribution.Normal
        : link == Link.Cloglog ? LatentDistribution.Gumbel
        : LatentDistribution.Logistic;

    private readonly double[] _scores = classes.All(label => double.TryParse(label, out _))
        ? [.. classes.Select(double.Parse)]
        : [.. classes.Select((_, index) => index + 1.0)];

    public override string Name => "cumulative";

    public override Link Link => link;

    public override bool HasCategories => true;

    /// <summary>The thresholds start where all the classes would be equally common.</summary>
    public override IReadOnlyList<FamilyParameter> Parameters { get; } =
    [.. Enumerable.Range(1, Math.Max(classes.Count - 1, 0)).Select(k => Cut(k, start: link.Of((double)k / classes.Count)))];

    internal override IReadOnlyList<Link> Links => [Link.Logit, Link.Probit, Link.Cloglog];

    public override double Mean(FamilyPoint point)
    {
        var mean = _scores[0];
        for (var k = 1; k < _scores.Length; k++)
        {
            mean += (_scores[k] - _scores[k - 1]) * Survival(point, k - 1);
        }

        return mean;
    }

    public override double LogDensity(FamilyPoint point, double response)
    {
        var below = Cdf(point, response - 1);
        return Math.Log(below < 0.5 ? Cdf(point, response) - below : Survival(point, response - 1) - Survival(point, response));
    }

    public override double Cdf(FamilyPoint point, double response) => _latent.Cdf(Threshold(point, response) - point.Location);

    public override double Survival(FamilyPoint point, double response) =>
        _latent.Survival(Threshold(point, response) - point.Location);

    public override double Sample(FamilyPoint point, RandomStream random)
    {
        var uniform = random.NextDouble();
        var index = 0;
        while (uniform > Cdf(point, index))
        {
            index++;
        }

        return index;
    }

    internal override Family WithLink(Link link) => new CumulativeFamily(link, classes);

    internal override Family WithCategories(IReadOnlyList<string> categories) => new CumulativeFamily(link, categories);

    internal override bool HasSufficientStatistics(IReadOnlyList<FamilyParameter> constants) => false;

    internal override LikelihoodKernel Likelihood(Observations observations)
    {
        var counts = observations.Counts();
        var indexes = observations.Shared(row => observations.Response[row]);
        return predictors => Evaluate(counts, indexes, predictors);
    }

    private static FamilyParameter Cut(int number, double start) =>
        new($"cut{number}", Link.Identity, new Prior("normal", 0, 10), start) { IsThreshold = true };

    /// <summary>The threshold above a class.</summary>
    private double Threshold(FamilyPoint point, double index) =>
        index < 0 ? double.NegativeInfinity
        : index >= Parameters.Count ? double.PositiveInfinity
        : point.Parameter((int)index);

    /// <summary>
    /// A class's chance is the difference of two tails, taken on the side where they are small and keep their digits.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    private double Evaluate(double[] counts, double[] indexes, double[][] predictors)
    {
        var location = Lanes.Of(predictors[0]);
        var total = Lanes.All(0);
        for (var i = 0; i < location.Length; i++)
        {
            // The distances from η to the thresholds below and above each row's class.
            var index = Lanes.Of(indexes)[i];
            var lower = Lanes.All(double.NegativeInfinity);
            var upper = Lanes.All(double.PositiveInfinity);
            for (var k = 1; k < predictors.Length; k++)
            {
                var distance = Lanes.Of(predictors[k])[i] - location[i];
                lower = IfClass(index, k, distance, lower);
                upper = IfClass(index, k - 1, distance, upper);
            }

            // P = near − far, so ln P = ln near + ln(1 − far/near). The end classes have no far tail.
            var side = Lanes.IfNegative(lower + upper, Lanes.All(Tails.Lower), Lanes.All(Tails.Upper));
            var near = Lanes.IfNegative(side, lower, upper);
            var far = Lanes.IfNegative(side, upper, lower);
            var hasFar = Vector512.IsFinite(far);
            var logNear = _latent.LogTail(near, side, out var nearSlope);
            var logFar = _latent.LogTail(Vector512.ConditionalSelect(hasFar, far, near), side, out var farSlope);
            var rest = Lanes.All(1) - (hasFar & LaneMath.Exp(logFar - logNear));
            var count = Lanes.Of(counts)[i];
            var byNear = count * nearSlope / rest;
            var byFar = farSlope * (count - count / rest);
            total += count * (logNear + LaneMath.Log(rest));
            location[i] = -byNear - byFar;

            var byLower = Lanes.IfNegative(side, byNear, byFar);
            var byUpper = Lanes.IfNegative(side, byFar, byNear);
            for (var k = 1; k < predictors.Length; k++)
            {
                Lanes.Of(predictors[k])[i] = IfClass(index, k, byLower, IfClass(index, k - 1, byUpper, Lanes.All(0)));
            }
        }

        return Vector512.Sum(total);
    }

    [MethodImpl(Lanes.Inline)]
    private static Vector512<double> IfClass(
        Vector512<double> index,
        int wanted,
        Vector512<double> then,
        Vector512<double> other
    ) => Vector512.ConditionalSelect(Vector512.Equals(index, Lanes.All(wanted)), then, other);
}
