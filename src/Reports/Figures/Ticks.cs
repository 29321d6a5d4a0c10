using Quadrat.Reports.Text;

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

    private static readonly double[][] LogMantissas = [[1, 2, 5], [1, 3], [1]];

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
        var fitting = Candidates(type, min, max, whole).Select(ticks => new Ticks(ticks))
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

        return Candidates(scale.Dimension.Settings.Type, scale.Min, scale.Max, scale.Dimension.IsWhole).Select(ticks => new Ticks(ticks))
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

    /// <summary>Sets of round numbers from dense to sparse, ending in one with at most a single tick.</summary>
    private static IEnumerable<List<Tick>> Candidates(ScaleType type, double min, double max, bool whole)
    {
        if (type != ScaleType.Log)
        {
            var unit = type == ScaleType.Percent ? 100 : 1;
            return RoundNumbers(min * unit, max * unit, whole && unit == 1)
                .Select(set => set.Values.Select(value => new Tick(value / unit, Label(value, set.Step) + (unit == 1 ? "" : "%"))).ToList());
        }

        var decades = RoundNumbers(min, max, whole: true).Select(set => set.Values.Select(power => Math.Pow(10, power)));
        var within = max - min < 1 ? RoundNumbers(Math.Pow(10, min), Math.Pow(10, max), whole).Select(set => set.Values.AsEnumerable())
            : max - min > 6 ? []
            : LogMantissas.Select(mantissas => Enumerable.Range((int)Math.Floor(min), 8).SelectMany(power => mantissas.Select(m => m * Math.Pow(10, power))));
        return within.Concat(decades).Select(values => values.Select(value => new Tick(Math.Log10(value), Label(value, 0)))
            .Where(tick => tick.Place >= min && tick.Place <= max).ToList());
    }

    private static IEnumerable<(double Step, double[] Values)> RoundNumbers(double min, double max, bool whole) =>
        from power in Enumerable.Range((int)Math.Floor(Math.Log10(max - min)) - 1, 4)
        from mantissa in new[] { 1, 2, 2.5, 5 }
        let step = mantissa * Math.Pow(10, power)
        where whole ? double.IsInteger(step) && step >= 1 || step > 50 * (max - min) : mantissa != 2.5 || max - min > 3.9 * step && max - min < 4.5 * step
        let first = Math.Ceiling((min / step) - 1e-9)
        select (step, Enumerable.Range(0, (int)(Math.Floor((max / step) + 1e-9) - first + 1)).Select(i => (first + i) * step).ToArray());

    /// <summary>With as many decimals as the step has, or as the number needs if there is no step.</summary>
    private static string Label(double value, double step)
    {
        var rounded = double.Parse($"{value:G12}");
        if (rounded == 0)
        {
            return "0";
        }

        if (Math.Abs(rounded) is < 1e-4 or >= 1e7)
        {
            var parts = $"{rounded:0.######e0}".Replace('-', '−').Split('e');
            return $"{(parts[0] == "1" ? "" : $"{parts[0]}×")}10^{parts[1]}^";
        }

        var decimals = $"{(step == 0 ? rounded : step):0.############}".Split('.') is [_, var fraction] ? fraction.Length : 0;
        return NumberText.Fixed(rounded, decimals);
    }
}
