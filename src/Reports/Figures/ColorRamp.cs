using OxyPlot;

namespace Quadrat.Reports.Figures;

/// <summary>Colours for numbers: viridis, or brown through white to blue about a midpoint.</summary>
internal sealed class ColorRamp
{
    public const int Steps = 65;

    private static readonly OxyColor[] Diverging =
    [
        .. "#8c3b00 #e8994f #f7f7f7 #62a6d1 #08457e".Split(' ').Select(OxyColor.Parse),
    ];

    private readonly double _from;
    private readonly double _to;
    private readonly OxyColor[] _colors;

    /// <param name="forLines">Leaves off the yellow end, which is too faint for a thin line.</param>
    public ColorRamp(IEnumerable<double> values, FillLimits limits, bool forLines = false)
    {
        var finite = values.Where(double.IsFinite).DefaultIfEmpty(0).ToList();
        (Min, Max) = Scale.Widen(limits.Min ?? finite.Min(), limits.Max ?? finite.Max());
        _from = Min;
        _to = Max;
        _colors = [.. OxyPalettes.Viridis(Steps).Colors.Take(forLines ? Steps * 7 / 8 : Steps)];
        if (limits.Mid is { } mid)
        {
            (Min, Max) = Scale.Widen(Math.Min(Min, mid), Math.Max(Max, mid));
            var reach = Math.Max(Max - mid, mid - Min);
            _from = mid - reach;
            _to = mid + reach;
            _colors = [.. OxyPalette.Interpolate(Steps, Diverging).Colors];
        }
    }

    /// <summary>The range that the colour bar shows.</summary>
    public double Min { get; }

    public double Max { get; }

    public OxyColor this[double value] => double.IsNaN(value) ? OxyColors.LightGray : At((value - _from) / (_to - _from));

    public OxyColor At(double fraction) => _colors[(int)Math.Round(Math.Clamp(fraction, 0, 1) * (_colors.Length - 1))];
}
