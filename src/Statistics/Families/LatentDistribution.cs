using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using MathNet.Numerics;
using Quadrat.Statistics.Vectors;

namespace Quadrat.Statistics.Families;

/// <summary>
/// A distribution without parameters whose tails have a closed form. Other families' tails are rewritten as its own.
/// </summary>
internal abstract class LatentDistribution
{
    public static LatentDistribution Normal { get; } = new NormalDistribution();

    public static LatentDistribution Logistic { get; } = new LogisticDistribution();

    /// <summary>The logarithm of an exponential variate.</summary>
    public static LatentDistribution Gumbel { get; } = new GumbelDistribution();

    public abstract double Cdf(double x);

    public virtual double Survival(double x) => Cdf(-x);

    /// <summary>
    /// The log of the lower tail where the side is 1 and of the upper where it is −1, with its derivative by x.
    /// </summary>
    public abstract Vector512<double> LogTail(Vector512<double> x, Vector512<double> side, out Vector512<double> slope);

    private sealed class NormalDistribution : LatentDistribution
    {
        public override double Cdf(double x) => RowFunctions.NormalCdf(x);

        [MethodImpl(Lanes.Hot)]
        public override Vector512<double> LogTail(Vector512<double> x, Vector512<double> side, out Vector512<double> slope)
        {
            var logTail = NormalTail.LogCdf(side * x, out slope);
            slope *= side;
            return logTail;
        }
    }

    private sealed class LogisticDistribution : LatentDistribution
    {
        public override double Cdf(double x) => 1 / (1 + Math.Exp(-x));

        [MethodImpl(Lanes.Hot)]
        public override Vector512<double> LogTail(Vector512<double> x, Vector512<double> side, out Vector512<double> slope)
        {
            var logTail = -LaneFunctions.SoftPlus(-side * x, out slope);
            slope *= side;
            return logTail;
        }
    }

    private sealed class GumbelDistribution : LatentDistribution
    {
        // Past 7, exp(−exp x) has underflowed.
        public override double Cdf(double x) => x > 7 ? 1 : -SpecialFunctions.Expm1(-Math.Exp(x));

        public override double Survival(double x) => Math.Exp(-Math.Exp(x));

        [MethodImpl(Lanes.Hot)]
        public override Vector512<double> LogTail(Vector512<double> x, Vector512<double> side, out Vector512<double> slope)
        {
            var hazard = LaneMath.Exp(x);
            var below = LaneFunctions.OneMinusExp(hazard);
            slope = Lanes.IfNegative(side, -hazard, hazard * (Lanes.All(1) - below) / below);
            return Lanes.IfNegative(side, -hazard, LaneMath.Log(below));
        }
    }
}
