using MathNet.Numerics;

namespace Quadrat.Statistics.Priors;

/// <summary>
/// A value at a free coordinate, with its derivative by it, and the log of that derivative's size with its own slope.
/// </summary>
internal readonly record struct BoundedValue(double Value, double Slope, double LogJacobian, double LogJacobianSlope);

/// <summary>An open interval, and the map onto it from the whole line.</summary>
public readonly record struct Bounds(double Lower = double.NegativeInfinity, double Upper = double.PositiveInfinity)
{
    public static Bounds None { get; } = new(double.NegativeInfinity);

    public static Bounds Positive { get; } = new(0);

    public bool Contains(double value) => Lower < value && value < Upper;

    public Bounds Within(Bounds other) => new(Math.Max(Lower, other.Lower), Math.Min(Upper, other.Upper));

    /// <summary>The value itself, or if it is outside, one a little way inside.</summary>
    public double Nearest(double value)
    {
        if (Contains(value))
        {
            return value;
        }

        var margin = Math.Min(0.01, (Upper - Lower) / 4);
        return value <= Lower ? Lower + margin : Upper - margin;
    }

    /// <summary>Beyond one bound by the exponential function, and between two by the logistic.</summary>
    internal BoundedValue Constrain(double free) =>
        (double.IsFinite(Lower), double.IsFinite(Upper)) switch
        {
            (false, false) => new(free, Slope: 1, LogJacobian: 0, LogJacobianSlope: 0),
            (true, false) => Beyond(Lower, Math.Exp(free), free),
            (false, true) => Beyond(Upper, -Math.Exp(free), free),
            (true, true) => Between(SpecialFunctions.Logistic(free)),
        };

    internal double Unconstrain(double value) =>
        (double.IsFinite(Lower), double.IsFinite(Upper)) switch
        {
            (false, false) => value,
            (true, false) => Math.Log(value - Lower),
            (false, true) => Math.Log(Upper - value),
            (true, true) => Math.Log((value - Lower) / (Upper - value)),
        };

    private static BoundedValue Beyond(double bound, double distance, double free) =>
        new(bound + distance, Slope: distance, LogJacobian: free, LogJacobianSlope: 1);

    private BoundedValue Between(double share)
    {
        var slope = (Upper - Lower) * share * (1 - share);
        return new(Lower + (Upper - Lower) * share, slope, Math.Log(slope), 1 - 2 * share);
    }
}
