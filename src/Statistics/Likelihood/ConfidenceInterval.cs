namespace Quadrat.Statistics.Likelihood;

/// <summary>
/// The values of a parameter that the data do not reject. An end that the data do not bound is the end of the parameter's range;
/// one that is undefined is NaN.
/// </summary>
public readonly record struct ConfidenceInterval(double Lower, double Upper)
{
    public static ConfidenceInterval Undefined { get; } = new(double.NaN, double.NaN);

    public bool Contains(double value) => Lower <= value && value <= Upper;
}
