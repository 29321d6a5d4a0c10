namespace Quadrat.Analyses.Projection.Demography;

/// <summary>A number, or NaN with the reason that it is undefined.</summary>
internal readonly record struct Estimate(double Value, string? Reason = null)
{
    public static Estimate Unconverged { get; } = Undefined("its calculation did not converge");

    public static implicit operator Estimate(double value) => new(value);

    public static Estimate Undefined(string reason) => new(double.NaN, reason);
}
