namespace Quadrat.Reports.Figures;

/// <param name="Label">Markdown, perhaps of several lines.</param>
internal sealed record Tick(double Place, string Label);

/// <summary>An axis' ticks, chosen so that no two labels touch.</summary>
/// <param name="Angle">How far the labels are turned, in degrees.</param>
internal sealed record Ticks(IReadOnlyList<Tick> Marks, double Angle = 0)
{
    public const double FontSize = 12;

    private const double Gap = 9;
    private const double LongestTurned = 130;

    public double Width => Marks.Select(tick => Lettering.Width(tick.Label, FontSize)).DefaultIfEmpty(0).Max();

    public double Height => Angle == 0
        ? Marks.Select(tick => Lettering.Height(tick.Label, FontSize)).DefaultIfEmpty(0).Max()
        : (Width * Math.Abs(Math.Sin(Angle * Math.PI / 180))) + (Angle == -90 ? 0 : FontSize);

    /// <param name="overhang">How far a label may reach past either end of the axis.</param>
    public static Ticks Across(Scale scale, double pixels, double overhang)
    {
        if (scale.Dimension.IsCategorical)
        {
            return CategoriesAcross(scale.Dimension.Categories, pixels / scale.Length, overhang);
        }

        return Numbers(scale.Dimension.Settings.Type, scale.Min, scale.Max, scale.Dimension.IsWhole, pixels, overhang);
    }

    public static Ticks Numbers(ScaleType type, double min, double max, bool whole, double pixels, double overhang)
    {
        var fitting = RoundTicks.Candidates(type, min, max, whole).Select(ticks => new Ticks(ticks))
            .First(ticks => ticks.LeastStep * pixels / (max - min) >= Math.Max(ticks.Width + Gap, Math.Min(52, pixels / 5.5)));
        return new Ticks([.. fitting.Marks.Where(tick =>
            (Math.Min(tick.Place - min, max - tick.Place) * pixels / (max - min)) + overhang >= Lettering.Width(tick.Label, FontSize) / 2)]);
    }

    /// <param name="room">The widest that a category's label may be.</param>
    public static Ticks Up(Scale scale, double pixels, double room)
    {
        var perUnit = pixels / scale.Length;
        if (scale.Dimension.IsCategorical)
        {
            var lines = perUnit >= 2 * Lettering.LineHeight(FontSize) ? 2 : 1;
            return new Ticks(Wrapped(Thinned(scale.Dimension.Categories, perUnit), room, lines));
        }

        return RoundTicks.Candidates(scale.Dimension.Settings.Type, scale.Min, scale.Max, scale.Dimension.IsWhole).Select(ticks => new Ticks(ticks))
            .First(ticks => ticks.LeastStep * perUnit >= Math.Clamp(pixels / 8, 19, 34));
    }

    private double LeastStep => Marks.Skip(1).Zip(Marks, (next, tick) => next.Place - tick.Place).DefaultIfEmpty(double.PositiveInfinity).Min();

    /// <summary>Level if whole words fit on three lines, else slanted, or upright where a slant would leave the page.</summary>
    private static Ticks CategoriesAcross(IReadOnlyList<Tick> categories, double slot, double overhang)
    {
        if (categories.All(tick => Lettering.Fits(tick.Label, FontSize, slot - 4, lines: 3)))
        {
            return new Ticks(Wrapped(categories, slot - 4, 3));
        }

        var turned = Wrapped(Thinned(categories, slot), LongestTurned, 1);
        var slants = slot >= 1.6 * FontSize
            && turned.Index().All(tick => Lettering.Width(tick.Item.Label, FontSize) * Math.Sqrt(0.5) <= ((tick.Index + 0.5) * slot) + (2 * overhang));
        return new Ticks(turned, slants ? -45 : -90);
    }

    private static List<Tick> Thinned(IReadOnlyList<Tick> ticks, double slot) =>
        [.. ticks.Where((_, i) => i % (int)Math.Ceiling(Lettering.LineHeight(FontSize) / slot) == 0)];

    private static List<Tick> Wrapped(IEnumerable<Tick> ticks, double width, int lines) =>
        [.. ticks.Select(tick => tick with { Label = Lettering.Wrap(tick.Label, FontSize, width, lines) })];
}
