using Quadrat.Statistics.Vectors;

namespace Quadrat.Statistics.Families;

/// <summary>
/// Columns in which a family is asked for the logarithms of its tails at some bounds. As in a <see cref="LikelihoodKernel"/>,
/// the family overwrites each predictor with the derivative by it.
/// </summary>
internal sealed class Tails
{
    public const double Lower = 1;
    public const double Upper = -1;

    private const double Step = 1e-5;

    public Tails(int predictors, IReadOnlyList<double> bounds, IReadOnlyList<double> trials)
    {
        // Padding repeats the last bound, so that it is valid whenever the data are.
        var places = Enumerable.Range(0, Lanes.Padded(bounds.Count)).Select(place => Math.Min(place, bounds.Count - 1)).ToArray();
        Bounds = Array.ConvertAll(places, place => bounds[place]);
        LogBounds = Array.ConvertAll(Bounds, bound => Math.Log(Math.Max(bound, 1e-300)));
        Trials = Array.ConvertAll(places, place => trials[place]);
        Predictors = [.. Enumerable.Range(0, predictors).Select(_ => new double[places.Length])];
        Sides = Array.ConvertAll(places, _ => Lower);
        Logs = new double[places.Length];
    }

    public double[][] Predictors { get; }

    public double[] Bounds { get; }

    /// <summary>For positive families; very low for a bound at or below zero.</summary>
    public double[] LogBounds { get; }

    public double[] Trials { get; }

    /// <summary><see cref="Lower"/> asks for P(Y ≤ bound), and <see cref="Upper"/> for P(Y > bound).</summary>
    public double[] Sides { get; }

    /// <summary>The answers.</summary>
    public double[] Logs { get; }

    /// <summary>
    /// For any family, a row at a time. The slopes that the family has no closed form for are central differences. They only
    /// steer the sampler, so their small error does not reach the draws.
    /// </summary>
    public void FillByRow(Family family)
    {
        // The slopes are those of the distribution function. An upper tail has their negatives.
        Span<double> slopes = stackalloc double[Predictors.Length];
        for (var place = 0; place < Logs.Length; place++)
        {
            var point = new FamilyPoint(Predictors, place, Trials[place]);
            var tail = TailAt(family, point);
            var known = family.KnownCdfSlopes(point, Bounds[place], slopes);
            for (var k = known; k < slopes.Length; k++)
            {
                slopes[k] = Sides[place] * Difference(family, point, Predictors[k]);
            }

            Logs[place] = Math.Log(tail);
            for (var k = 0; k < slopes.Length; k++)
            {
                Predictors[k][place] = tail > 0 ? Sides[place] * slopes[k] / tail : 0;
            }
        }
    }

    /// <summary>The slope of the tail by one of the predictors.</summary>
    private double Difference(Family family, FamilyPoint point, double[] predictor)
    {
        var value = predictor[point.Index];
        predictor[point.Index] = value + Step;
        var above = TailAt(family, point);
        predictor[point.Index] = value - Step;
        var below = TailAt(family, point);
        predictor[point.Index] = value;
        return (above - below) / (2 * Step);
    }

    private double TailAt(Family family, FamilyPoint point) =>
        Sides[point.Index] == Lower ? family.Cdf(point, Bounds[point.Index]) : family.Survival(point, Bounds[point.Index]);
}
