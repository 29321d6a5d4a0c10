namespace Quadrat.Statistics.Models;

/// <summary>
/// The coordinates in which the sampler moves the effects u = T z of a group's levels, where z is standard normal and the factor
/// T is lower triangular. It holds working memory.
/// </summary>
internal interface ILevelCoordinates
{
    int Dimension { get; }

    /// <summary>Writes the effects, and returns the log prior density of the coordinates.</summary>
    double Constrain(double[,] factor, ReadOnlySpan<double> free, Span<double> values);

    /// <summary>Writes the gradient by the coordinates, and adds to those by T and by earlier values.</summary>
    void PullBack(double[,] factor, Span<double> valueGradient, Span<double> freeGradient, double[,] byFactor);

    void Unconstrain(double[,] factor, ReadOnlySpan<double> values, Span<double> free);
}
