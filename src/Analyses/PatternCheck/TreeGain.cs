using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace Quadrat.Analyses.PatternCheck;

/// <summary>
/// The squared error that the trees save on some rows. Rows of one group are not independent, so groups give its spread.
/// </summary>
internal sealed record TreeGain(double Total, double StandardError, int Groups)
{
    public static TreeGain On(IEnumerable<int> rows, IReadOnlyList<HeldOutResponse> responses, HeldOutForecasts forecasts)
    {
        var gains = forecasts
            .ByGroup(rows)
            .Select(group =>
                forecasts.SquaredError(group, responses, response => response.Formula)
                - forecasts.SquaredError(group, responses, response => response.Trees)
            )
            .ToList();
        return new TreeGain(gains.Sum(), gains.StandardDeviation() * Math.Sqrt(gains.Count), gains.Count);
    }

    /// <summary>A one-sided t test at 2.5%, shared among the comparisons that are made together.</summary>
    public bool IsClear(int comparisons = 1) =>
        Groups > 2 && Total > 0 && StudentT.CDF(0, 1, Groups - 1, -Total / StandardError) < 0.025 / comparisons;
}
