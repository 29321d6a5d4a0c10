using OxyPlot;

namespace Quadrat.Reports.Figures;

/// <summary>An interval along one axis.</summary>
internal readonly record struct Extent(double From, double To)
{
    public static Extent None { get; } = new(double.NaN, double.NaN);

    public bool Exists => !double.IsNaN(From) && !double.IsNaN(To);

    public double Length => To - From;

    public static Extent Around(double centre, double width) => new(centre - (width / 2), centre + (width / 2));
}

/// <summary>What a bar, a heat cell or a layer of an area covers.</summary>
internal sealed record Box(Extent Across, Extent Up);

/// <summary>A row's place in axis units, with its intervals.</summary>
internal sealed record Datum(int Row, double X, double Y, Extent Across, Extent Up, Box? Box = null)
{
    public bool IsDrawn => !double.IsNaN(X) && !double.IsNaN(Y);

    public DataPoint Point => new(X, Y);

    /// <summary>Every place on the vertical axis that the datum reaches.</summary>
    public double[] Heights => [Y, Up.From, Up.To, Box?.Up.From ?? Y, Box?.Up.To ?? Y];

    public Datum Transposed() => new(Row, Y, X, Up, Across, Box is null ? null : new Box(Box.Up, Box.Across));
}

/// <summary>One series of one layer in one panel. Rows that cannot be drawn stay in it, since they break a line.</summary>
internal sealed record Trace(Layer Layer, Look Look, IReadOnlyList<Datum> Data)
{
    public IEnumerable<Datum> Drawn => Data.Where(datum => datum.IsDrawn);

    public Trace Transposed() => this with { Data = [.. Data.Select(datum => datum.Transposed())] };
}
