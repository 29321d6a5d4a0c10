using Quadrat.Transform.VitalRates;

namespace Quadrat.Transform.Drafting;

/// <summary>
/// Chooses the scale on which growth is most nearly a straight line with normal scatter, by the likelihood of Box and Cox (1964):
/// −(n/2) ln(residual variance) + Σ ln |d scaled / d size| over the next sizes.
/// </summary>
internal static class ScaleGuess
{
    /// <param name="lives">Derived on the raw scale.</param>
    public static SizeScale Of(Lives lives)
    {
        var steps = lives.Years.Where(year => double.IsFinite(year.Size + year.SizeNext)).ToList();
        var columns = new[] { lives.Columns.Size, lives.Columns.NextSize }.OfType<string>();
        var goBelowZero = columns.SelectMany(lives.Table.Numbers).Any(size => size < 0);
        return steps.Count < 3 || goBelowZero
            ? SizeScale.Raw
            : Enum.GetValues<SizeScale>().MaxBy(scale => LogLikelihood(steps, scale));
    }

    /// <summary>The variance of y about its least-squares line on x.</summary>
    public static double ResidualVariance(IReadOnlyList<(double X, double Y)> points)
    {
        var meanX = points.Average(point => point.X);
        var meanY = points.Average(point => point.Y);
        var varianceX = points.Average(point => Math.Pow(point.X - meanX, 2));
        var covariance = points.Average(point => (point.X - meanX) * (point.Y - meanY));
        var slope = varianceX > 0 ? covariance / varianceX : 0;
        return points.Average(point => Math.Pow(point.Y - meanY - slope * (point.X - meanX), 2));
    }

    private static double LogLikelihood(List<LifeYear> steps, SizeScale scale)
    {
        var rules = new CensusRules { Scale = scale };
        var variance = ResidualVariance(steps.ConvertAll(step => (rules.Scaled(step.Size), rules.Scaled(step.SizeNext))));
        var jacobian = steps.Sum(step =>
            scale switch
            {
                SizeScale.Log => -Math.Log(step.SizeNext),
                SizeScale.Sqrt => -Math.Log(2 * Math.Sqrt(step.SizeNext)),
                _ => 0,
            }
        );
        return jacobian - steps.Count / 2.0 * Math.Log(variance);
    }
}
