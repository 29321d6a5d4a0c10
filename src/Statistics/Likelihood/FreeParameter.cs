namespace Quadrat.Statistics.Likelihood;

/// <summary>A parameter to estimate. A positive one is searched, and its intervals are found, on the log scale.</summary>
public sealed record FreeParameter(string Name, double Start, bool IsPositive = false)
{
    public static FreeParameter Positive(string name, double start) => new(name, start, IsPositive: true);

    internal double ToSearchScale(double value) => IsPositive ? Math.Log(value) : value;

    internal double FromSearchScale(double value) => IsPositive ? Math.Exp(value) : value;

    internal static double[] ToSearchScale(IReadOnlyList<FreeParameter> parameters, IEnumerable<double> values) =>
        [.. values.Select((value, i) => parameters[i].ToSearchScale(value))];

    internal static double[] FromSearchScale(IReadOnlyList<FreeParameter> parameters, IEnumerable<double> point) =>
        [.. point.Select((value, i) => parameters[i].FromSearchScale(value))];
}
