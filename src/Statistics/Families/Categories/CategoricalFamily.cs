using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Quadrat.Statistics.Randomness;
using Quadrat.Statistics.Vectors;

namespace Quadrat.Statistics.Families;

/// <summary>
/// The response is a category's index. Category 0 is the reference, and each other has a predictor: its log odds.
/// </summary>
public sealed class CategoricalFamily(int categoryCount = 0) : Family
{
    public override string Name => "categorical";

    public override Link Link => Link.Logit;

    public override bool HasCategories => true;

    internal override IReadOnlyList<Link> Links => [Link.Logit];

    public override double Mean(FamilyPoint point) => double.NaN;

    public override double LogDensity(FamilyPoint point, double response) =>
        (response == 0 ? 0 : point.Predictors[(int)response - 1][point.Index]) - LogTotalOdds(point);

    public override double Cdf(FamilyPoint point, double response) =>
        Enumerable
            .Range(0, point.Predictors.Length + 1)
            .Sum(category => category <= response ? Math.Exp(LogDensity(point, category)) : 0);

    public override double Sample(FamilyPoint point, RandomStream random)
    {
        var rest = random.NextDouble();
        var logTotal = LogTotalOdds(point);
        for (var category = point.Predictors.Length; category > 0; category--)
        {
            rest -= Math.Exp(point.Predictors[category - 1][point.Index] - logTotal);
            if (rest < 0)
            {
                return category;
            }
        }

        return 0;
    }

    internal override Family WithCategories(IReadOnlyList<string> categories) => new CategoricalFamily(categories.Count);

    internal override LikelihoodKernel Likelihood(Observations observations)
    {
        var counts = observations.Counts();
        var chosen = Enumerable
            .Range(1, categoryCount - 1)
            .Select(category => observations.Totals(row => observations.Response[row] == category ? 1 : 0))
            .ToArray();
        return predictors => Evaluate(counts, chosen, predictors);
    }

    /// <summary>ln(1 + Σ exp η), with the largest term taken out so that none overflows.</summary>
    private static double LogTotalOdds(FamilyPoint point)
    {
        var largest = 0.0;
        foreach (var predictor in point.Predictors)
        {
            largest = Math.Max(largest, predictor[point.Index]);
        }

        var total = Math.Exp(-largest);
        foreach (var predictor in point.Predictors)
        {
            total += Math.Exp(predictor[point.Index] - largest);
        }

        return largest + Math.Log(total);
    }

    // Σ y_k η_k − n ln(1 + Σ exp η_k). Log odds past 700 overflow and are rejected, far beyond any posterior.
    [MethodImpl(Lanes.Hot)]
    private static double Evaluate(double[] counts, double[][] chosen, double[][] predictors)
    {
        var total = Lanes.All(0);
        for (var i = 0; i < Lanes.Of(counts).Length; i++)
        {
            var totalOdds = Lanes.All(1);
            for (var k = 0; k < predictors.Length; k++)
            {
                ref var predictor = ref Lanes.Of(predictors[k])[i];
                total += Lanes.Of(chosen[k])[i] * predictor;
                predictor = LaneMath.Exp(predictor);
                totalOdds += predictor;
            }

            total -= LaneMath.Log(totalOdds) * Lanes.Of(counts)[i];
            var rowsPerOdds = Lanes.Of(counts)[i] / totalOdds;
            for (var k = 0; k < predictors.Length; k++)
            {
                ref var odds = ref Lanes.Of(predictors[k])[i];
                odds = Lanes.Of(chosen[k])[i] - odds * rowsPerOdds;
            }
        }

        return Vector512.Sum(total);
    }
}
