namespace Quadrat.Reports.Text;

/// <summary>Numbers as a journal prints them.</summary>
internal static class NumberText
{
    public const int UsualDigits = 3;

    private const double LargestInFull = 1e12;
    private const double SmallestInFull = 1e-4;

    public static string Significant(double value, int digits = UsualDigits)
    {
        if (!double.IsFinite(value) || (double.IsInteger(value) && Math.Abs(value) < LargestInFull))
        {
            return Fixed(value, 0);
        }

        var scientific = value.ToString($"E{digits - 1}").Split('E');
        var exponent = int.Parse(scientific[1]);
        return Math.Abs(value) is < SmallestInFull or >= LargestInFull
            ? $"{Fixed(double.Parse(scientific[0]), digits - 1)} × {PowerOfTen(exponent)}"
            : Fixed(value, Math.Max(0, digits - 1 - exponent));
    }

    /// <summary>Thousands are separated from five digits on, which leaves years alone.</summary>
    public static string Fixed(double value, int decimals) =>
        value switch
        {
            double.NaN => "undefined",
            double.PositiveInfinity => "∞",
            double.NegativeInfinity => "−∞",
            >= LargestInFull or <= -LargestInFull => Significant(value),
            _ => Signed(value, Math.Abs(value).ToString($"{(Math.Abs(value) < 10_000 ? 'F' : 'N')}{decimals}")),
        };

    public static string Percent(double share, int decimals) =>
        Fixed(100 * share, decimals) + (double.IsFinite(share) ? "%" : "");

    /// <summary>A share of draws cannot show that something is certain.</summary>
    public static string Probability(double value) =>
        value switch
        {
            < 0.01 => "< 0.01",
            > 0.99 => "> 0.99",
            _ => Fixed(value, 2),
        };

    /// <summary>A number that someone typed, with the digits that they gave.</summary>
    public static string Exact(double value) => Significant(value, DigitsOf(value));

    /// <summary>A level or a tick, without trailing zeros or rounding noise.</summary>
    public static string Short(double value) => Exact(double.IsInteger(value) ? value : double.Parse($"{value:G5}"));

    /// <summary>The fewest significant digits that give the number back, up to ten.</summary>
    public static int DigitsOf(double value) =>
        Enumerable.Range(1, 9).FirstOrDefault(digits => double.Parse(value.ToString($"G{digits}")) == value, 10);

    public static string PowerOfTen(int exponent) =>
        "10" + string.Concat($"{exponent}".Select(digit => digit == '-' ? '⁻' : "⁰¹²³⁴⁵⁶⁷⁸⁹"[digit - '0']));

    private static string Signed(double value, string digits) =>
        value < 0 && digits.AsSpan().ContainsAnyInRange('1', '9') ? $"−{digits}" : digits;
}
