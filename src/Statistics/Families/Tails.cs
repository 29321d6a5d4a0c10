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

    private const double RelativeStep = 1e-5;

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
    /// For any family, by central differences of its distribution function. The slopes only steer the sampler, so their
    /// small error does not reach the draws.
    /// </summary>
    /// <param name="unitOfMean">A change in the mean's predictor over which the tail changes much.</param>
    public void FillByDifferences(Family family, Func<FamilyPoint, double> unitOfMean)
    {
        Span<double> slopes = stackalloc double[Predictors.Length];
        for (var place = 0; place < Logs.Length; place++)
        {
            var point = new FamilyPoint(Predictors, place, Trials[place]);
            var tail = TailAt(family, point);
            for (var k = 0; k < Predictors.Length; k++)
            {
                var value = Predictors[k][place];
                var step = RelativeStep * (k == 0 ? unitOfMean(point) : 1);
                Predictors[k][place] = value + step;
                var above = TailAt(family, point);
                Predictors[k][place] = value - step;
                var below = TailAt(family, point);
                Predictors[k][place] = value;
                slopes[k] = tail > 0 ? (above - below) / (2 * step * tail) : 0;
            }

            Logs[place] = Math.Log(tail);
            for (var k = 0; k < Predictors.Length; k++)
            {
                Predictors[k][place] = slopes[k];
            }
        }
    }

    private double TailAt(Family family, FamilyPoint point) =>
        Sides[point.Index] == Lower ? family.Cdf(point, Bounds[point.Index]) : family.Survival(point, Bounds[point.Index]);
}
