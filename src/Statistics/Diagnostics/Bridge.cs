using MathNet.Numerics;

namespace Quadrat.Statistics.Diagnostics;

/// <summary>
/// The ratio of two densities' normalising constants from draws of both, by the optimal bridge (Meng and Wong 1996). An average
/// over the draws of one alone needs those draws to cover the other; a bridge needs only that the two sets overlap.
/// </summary>
/// <param name="LogRatio">The second density's constant over the first's.</param>
/// <param name="Overlap">
/// About the number of draws that either density could have given; its inverse is the estimate's variance.
/// </param>
internal readonly record struct Bridge(double LogRatio, double Overlap)
{
    private const int Bisections = 60;

    /// <summary>Draws that the second density rules out can put the ratio below every finite one.</summary>
    private const double Margin = 20;

    /// <param name="underFirst">The log of the second unnormalised density over the first, at each draw of the first.</param>
    /// <param name="underSecond">The same at each draw of the second.</param>
    public static Bridge Between(double[] underFirst, double[] underSecond)
    {
        double[] all = [.. underFirst, .. underSecond];
        var priorOdds = Math.Log((double)underSecond.Length / underFirst.Length);
        var low = all.Where(double.IsFinite).Min() - Margin;
        var high = all.Where(double.IsFinite).Max() + Margin;

        // At the right ratio, the draws' chances of being from the second density add up to the number that are.
        for (var step = 0; step < Bisections; step++)
        {
            var middle = (low + high) / 2;
            if (ChancesAt(middle).Sum() > underSecond.Length)
            {
                low = middle;
            }
            else
            {
                high = middle;
            }
        }

        return new Bridge(low, ChancesAt(low).Sum(chance => chance * (1 - chance)));

        double[] ChancesAt(double logRatio) =>
            Array.ConvertAll(all, value => double.IsNaN(value) ? 0 : SpecialFunctions.Logistic(value - logRatio + priorOdds));
    }
}
