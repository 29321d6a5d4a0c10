using OxyPlot;

namespace Quadrat.Reports.Figures;

/// <summary>A row's place in axis units, with the box that its bar, cell or interval spans (NaN where it has none).</summary>
internal sealed record Datum(int Row, double X, double Y, Extent Across, Extent Up)
{
    /// <summary>The box of a bar, a heat cell or a layer of an area.</summary>
    public (Extent Across, Extent Up)? Box { get; init; }

    public bool IsDrawn => !double.IsNaN(X + Y);

    public DataPoint Point => new(X, Y);

    public Datum Transposed() => new(Row, Y, X, Up, Across) { Box = Box is var (across, up) ? (up, across) : null };
}

internal readonly record struct Extent(double From, double To)
{
    public static Extent None { get; } = new(double.NaN, double.NaN);

    public bool Exists => !double.IsNaN(From) && !double.IsNaN(To);

    public static Extent Around(double centre, double width) => new(centre - (width / 2), centre + (width / 2));
}

/// <summary>One series of one layer in one panel.</summary>
internal sealed record Trace(Layer Layer, Look Look, IReadOnlyList<Datum> Data);
