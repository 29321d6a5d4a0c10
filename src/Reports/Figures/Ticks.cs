namespace Quadrat.Reports.Figures;

/// <summary>A labelled place on an axis.</summary>
/// <param name="Label">Markdown, perhaps of several lines.</param>
internal sealed record Tick(double Place, string Label)
{
    public double Width => Lettering.Width(Label, Ticks.FontSize);
}

/// <summary>An axis' ticks, chosen so that no two labels touch.</summary>
/// <param name="Angle">How far the labels are turned, in degrees.</param>
internal sealed record Ticks(IReadOnlyList<Tick> Marks, double Angle = 0)
{
    public const double FontSize = 12;

    private const double Gap = 9;
    private const double LongestTurned = 130;
    private const double Slanted = -45;
    private const double Upright = -90;

    private static readonly double LineHeight = Lettering.LineHeight(FontSize);

    public double Width => Marks.Select(tick => tick.Width).DefaultIfEmpty(0).Max();

    public double Height =>
        Angle switch
        {
            Upright => Width,
            Slanted => (Width * Math.Sqrt(0.5)) + FontSize,
            _ => Marks.Select(tick => Lettering.Height(tick.Label, FontSize)).DefaultIfEmpty(0).Max(),
        };

    private double LeastStep =>
        Marks.Skip(1).Zip(Marks, (next, tick) => next.Place - tick.Place).DefaultIfEmpty(double.PositiveInfinity).Min();

    /// <param name="overhang">How far a label may reach past either end of the axis.</param>
    public static Ticks Across(Scale scale, double pixels, double overhang) =>
        scale.Dimension.IsCategorical
            ? CategoriesAcross(scale.Dimension.Categories, pixels / scale.Length, overhang)
            : NumbersAcross(Candidates(scale), new Extent(scale.Min, scale.Max), pixels, overhang);

    public static Ticks NumbersAcross(IEnumerable<Ticks> candidates, Extent range, double pixels, double overhang)
    {
        var perUnit = pixels / range.Length;
        var comfortable = Math.Min(52, pixels / 5.5);
        var fitting = candidates.First(ticks => ticks.LeastStep * perUnit >= Math.Max(ticks.Width + Gap, comfortable));
        return new Ticks([.. fitting.Marks.Where(tick => tick.Width / 2 <= ToNearerEnd(tick) + overhang)]);

        double ToNearerEnd(Tick tick) => Math.Min(tick.Place - range.From, range.To - tick.Place) * perUnit;
    }

    /// <param name="room">The widest that a category's label may be.</param>
    public static Ticks Up(Scale scale, double pixels, double room)
    {
        var perUnit = pixels / scale.Length;
        return scale.Dimension.IsCategorical
            ? new Ticks(Wrapped(Thinned(scale.Dimension.Categories, perUnit), room, lines: perUnit >= 2 * LineHeight ? 2 : 1))
            : Candidates(scale).First(ticks => ticks.LeastStep * perUnit >= Math.Clamp(pixels / 8, 19, 34));
    }

    private static IEnumerable<Ticks> Candidates(Scale scale) =>
        RoundTicks.Candidates(scale.Dimension.Settings.Type, scale.Min, scale.Max, scale.Dimension.IsWhole);

    /// <summary>Level if whole words fit on three lines, else slanted, or upright where a slant would leave the page.</summary>
    private static Ticks CategoriesAcross(IReadOnlyList<Tick> categories, double slot, double overhang)
    {
        if (categories.All(tick => Lettering.Fits(tick.Label, FontSize, slot - 4, lines: 3)))
        {
            return new Ticks(Wrapped(categories, slot - 4, lines: 3));
        }

        var turned = Wrapped(Thinned(categories, slot), LongestTurned, lines: 1);
        var staysOnPage = turned.All(tick => tick.Width * Math.Sqrt(0.5) <= ((tick.Place + 0.5) * slot) + (2 * overhang));
        return new Ticks(turned, slot >= 1.6 * FontSize && staysOnPage ? Slanted : Upright);
    }

    private static IEnumerable<Tick> Thinned(IReadOnlyList<Tick> ticks, double slot) =>
        ticks.Where((_, i) => i % (int)Math.Ceiling(LineHeight / slot) == 0);

    private static List<Tick> Wrapped(IEnumerable<Tick> ticks, double width, int lines) =>
        [.. ticks.Select(tick => tick with { Label = Lettering.Wrap(tick.Label, FontSize, width, lines) })];
}
