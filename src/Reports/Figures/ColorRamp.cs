using OxyPlot;

namespace Quadrat.Reports.Figures;

/// <summary>Colours for numbers: viridis, or brown through white to blue about a midpoint.</summary>
internal sealed class ColorRamp
{
    private const int Steps = 65;

    /// <param name="forLines">Leaves off the yellow end, which is too faint for a thin line.</param>
    public ColorRamp(IEnumerable<double> values, FillLimits limits, bool forLines = false)
    {
        var finite = values.Where(double.IsFinite).DefaultIfEmpty(0).ToList();
        (Min, Max) = (limits.Min ?? finite.Min(), limits.Max ?? finite.Max());
        Colors = [.. OxyPalettes.Viridis(Steps).Colors.Take(forLines ? Steps * 7 / 8 : Steps)];
        if (limits.Mid is { } mid)
        {
            var reach = Math.Max(Math.Abs(Max - mid), Math.Abs(Min - mid));
            (Min, Max) = (mid - reach, mid + reach);
            Colors = [.. OxyPalette.Interpolate(Steps, [.. "#8c3b00 #e8994f #f7f7f7 #62a6d1 #08457e".Split(' ').Select(OxyColor.Parse)]).Colors];
        }

        (Min, Max) = Scale.Widen(Min, Max);
    }

    public double Min { get; }

    public double Max { get; }

    public IReadOnlyList<OxyColor> Colors { get; }

    public OxyColor this[double value] => double.IsNaN(value) ? OxyColors.LightGray : At((value - Min) / (Max - Min));

    public OxyColor At(double fraction) => Colors[(int)Math.Round(Math.Clamp(fraction, 0, 1) * (Colors.Count - 1))];
}
