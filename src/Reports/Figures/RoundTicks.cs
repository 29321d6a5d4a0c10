using Quadrat.Reports.Text;

namespace Quadrat.Reports.Figures;

/// <summary>Ticks at round numbers, with their labels.</summary>
internal static class RoundTicks
{
    private static readonly double[] Steps = [1, 2, 5];
    private static readonly double[][] WithinDecade =
    [
        [1, 2, 5],
        [1, 3],
    ];

    /// <summary>Sets of ticks from dense to sparse, ending in one with at most a single tick.</summary>
    /// <param name="whole">Whether the axis holds whole numbers only.</param>
    public static IEnumerable<Ticks> Candidates(ScaleType type, double min, double max, bool whole)
    {
        if (type == ScaleType.Log)
        {
            return Logarithmic(min, max, whole);
        }

        var unit = type == ScaleType.Percent ? 100 : 1;
        var sign = type == ScaleType.Percent ? "%" : "";
        return Multiples(min * unit, max * unit, whole && unit == 1)
            .Select(set => new Ticks([.. set.Values.Select(value => new Tick(value / unit, Label(value, set.Step) + sign))]));
    }

    private static IEnumerable<Ticks> Logarithmic(double min, double max, bool whole)
    {
        var powers = Enumerable.Range((int)Math.Floor(min), 8).Select(power => Math.Pow(10, power));

        // Within one decade ordinary round numbers serve, and over a few decades their 1, 2 and 5 do.
        var fine = (max - min) switch
        {
            > 6 => [],
            _ when Math.Abs(min) > 100 => [],
            < 1 => Multiples(Math.Pow(10, min), Math.Pow(10, max), whole).Select(set => set.Values),
            _ => WithinDecade.Select(leads => powers.SelectMany(power => leads.Select(lead => lead * power))),
        };
        var decades = Multiples(min, max, whole: true).Select(set => set.Values.Select(power => new Tick(power, Decade(power))));
        return fine.Select(values => values.Select(value => new Tick(Math.Log10(value), Label(value, value))))
            .Concat(decades)
            .Select(ticks => new Ticks([.. ticks.Where(tick => tick.Place >= min && tick.Place <= max)]));
    }

    private static IEnumerable<(double Step, IEnumerable<double> Values)> Multiples(double min, double max, bool whole) =>
        from power in Enumerable.Range(Math.Max((int)Math.Floor(Math.Log10(max - min)) - 1, whole ? 0 : int.MinValue), 4)
        from lead in Steps
        let step = lead * Math.Pow(10, power)
        let first = Math.Ceiling((min / step) - 1e-9)
        let count = (int)(Math.Floor((max / step) + 1e-9) - first + 1)
        select (step, Enumerable.Range(0, count).Select(i => (first + i) * step));

    private static string Decade(double power) =>
        Math.Abs(power) <= 6 ? Label(Math.Pow(10, power), Math.Pow(10, power)) : $"10^{NumberText.Fixed(power, 0)}^";

    /// <summary>With as many decimals as the step has.</summary>
    private static string Label(double value, double step)
    {
        if (value == 0)
        {
            return "0";
        }

        if (Math.Abs(value) is < 0.99e-4 or >= 1e7)
        {
            var parts = $"{value:0.#########e0}".Replace('-', '−').Split('e');
            var factor = parts[0] == "1" ? "" : $"{parts[0]}×";
            return $"{factor}10^{parts[1]}^";
        }

        return NumberText.Fixed(value, $"{step:0.##############}".Split('.') is [_, var decimals] ? decimals.Length : 0);
    }
}
