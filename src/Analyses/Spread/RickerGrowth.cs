using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using Quadrat.Statistics.Likelihood;

namespace Quadrat.Analyses.Spread;

/// <summary>One patch over one generation.</summary>
internal readonly record struct GrowthTrial(double Founders, double Competitors, double Offspring);

/// <summary>
/// N′ ~ negative binomial with mean R N exp(−α N − α_c C), where C counts competitors, and variance mean + mean² / shape.
/// </summary>
internal sealed record RickerGrowth(double R, double Alpha, double Shape, double CompetitorAlpha)
{
    internal const int ShapeIndex = 2;

    // Above this the counts are Poisson, and differences of log-gamma functions are rounding error.
    private const double LargestShape = 1e7;

    /// <summary>The parameters in the order of a fit's estimates.</summary>
    public static IReadOnlyList<string> Names { get; } = ["R", "alpha", "shape", "alpha_competitor"];

    public static RickerGrowth From(IReadOnlyList<double> values) =>
        new(values[0], values[1], Math.Min(values[ShapeIndex], LargestShape), values.ElementAtOrDefault(3));

    /// <summary>The competitor's effect is estimated only where some trial has competitors.</summary>
    public static LikelihoodFit Fit(IReadOnlyList<GrowthTrial> trials)
    {
        var ratio = (trials.Sum(trial => trial.Offspring) + 1) / trials.Sum(trial => trial.Founders);
        FreeParameter[] parameters =
        [
            FreeParameter.Positive(Names[0], ratio),
            new(Names[1], 0),
            FreeParameter.Positive(Names[2], 5),
            new(Names[3], 0),
        ];
        var free = trials.Any(trial => trial.Competitors > 0) ? parameters : parameters[..^1];
        var factorials = trials.Sum(trial => SpecialFunctions.GammaLn(trial.Offspring + 1));
        return MaximumLikelihood.Fit(values => From(values).LogLikelihood(trials) - factorials, free);
    }

    public double Mean(double founders, double competitors) =>
        R * founders * Math.Exp(-Alpha * founders - CompetitorAlpha * competitors);

    /// <summary>A patch's own expected offspring. A Poisson count with this mean is negative binomial.</summary>
    public double DrawMean(double founders, double competitors, Random random) =>
        founders > 0 ? Mean(founders, competitors) * Gamma.Sample(random, Shape, Shape) : 0;

    /// <summary>Without the counts' factorials, which no parameter touches.</summary>
    private double LogLikelihood(IReadOnlyList<GrowthTrial> trials) =>
        trials.Sum(trial =>
        {
            var mean = Mean(trial.Founders, trial.Competitors);
            var count = trial.Offspring;
            return SpecialFunctions.GammaLn(count + Shape)
                - Shape * SpecialFunctions.Log1p(mean / Shape)
                + count * Math.Log(mean / (mean + Shape));
        })
        - trials.Count * SpecialFunctions.GammaLn(Shape);
}
