namespace Quadrat.Analyses.Coexistence;

/// <summary>A point or a direction in the plane of two species' vital rates.</summary>
internal readonly record struct RatePoint(double X, double Y)
{
    public static RatePoint operator -(RatePoint a, RatePoint b) => new(a.X - b.X, a.Y - b.Y);

    public double Dot(RatePoint other) => X * other.X + Y * other.Y;

    public double Cross(RatePoint other) => X * other.Y - Y * other.X;

    public RatePoint Towards(RatePoint other, double share) => new(X + share * (other.X - X), Y + share * (other.Y - Y));
}

/// <summary>Corners in order, either way round. It may be flat, or empty.</summary>
internal sealed class ConvexPolygon(RatePoint[] corners)
{
    public IReadOnlyList<RatePoint> Corners => corners;

    /// <summary>By the shoelace formula.</summary>
    public double Area => Math.Abs(Edges.Sum(edge => edge.From.Cross(edge.To))) / 2;

    private IEnumerable<(RatePoint From, RatePoint To)> Edges =>
        corners.Select((corner, i) => (corner, corners[(i + 1) % corners.Length]));

    /// <summary>The part where a linear function is not negative (Sutherland and Hodgman 1974).</summary>
    public ConvexPolygon Where(Func<RatePoint, double> margin)
    {
        if (Array.TrueForAll(corners, corner => margin(corner) >= 0))
        {
            return this;
        }

        var kept = new List<RatePoint>();
        foreach (var (from, to) in Edges)
        {
            var before = margin(from);
            var after = margin(to);
            if (before >= 0)
            {
                kept.Add(from);
            }

            if (before * after < 0)
            {
                kept.Add(from.Towards(to, before / (before - after)));
            }
        }

        return new ConvexPolygon([.. kept]);
    }

    /// <summary>The distance to the nearest edge: positive inside and negative outside. NaN if the polygon is empty.</summary>
    public double SignedDistance(RatePoint point)
    {
        var nearest = double.PositiveInfinity;
        var isLeft = false;
        var isRight = false;
        foreach (var (from, to) in Edges)
        {
            var edge = to - from;
            var offset = point - from;
            var along = edge == default ? 0 : Math.Clamp(offset.Dot(edge) / edge.Dot(edge), 0, 1);
            var gap = point - from.Towards(to, along);
            nearest = Math.Min(nearest, gap.Dot(gap));
            isLeft |= edge.Cross(offset) > 0;
            isRight |= edge.Cross(offset) < 0;
        }

        if (corners.Length == 0)
        {
            return double.NaN;
        }

        // A point inside lies on the same side of every edge.
        var isInside = isLeft != isRight && Area > 0;
        return isInside ? Math.Sqrt(nearest) : -Math.Sqrt(nearest);
    }
}
