namespace Quadrat.Analyses.Projection.Demography;

/// <summary>A number, or NaN with the reason that it is undefined.</summary>
internal readonly record struct LifeHistoryFigure(double Value, string? Reason = null)
{
    public static LifeHistoryFigure Unconverged { get; } = Undefined("its calculation did not converge");

    public static implicit operator LifeHistoryFigure(double value) => new(value);

    public static LifeHistoryFigure Undefined(string reason) => new(double.NaN, reason);
}
