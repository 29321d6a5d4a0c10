using Quadrat.Reports.Text;

namespace Quadrat.Reports.Manuscript;

/// <summary>A result as a manuscript quotes it. What it lacks is NaN.</summary>
public sealed record QuotedResult(string Key, double Value, double Sd, double Lower, double Upper, bool IsUnreliable)
{
    private const int MostDigits = 10;

    /// <summary>Its parts as text by name: value and exact, then sd, lower, upper and interval where it has them.</summary>
    internal OrderedDictionary<string, string> Parts()
    {
        var mark = IsUnreliable ? MarkdownText.UnreliableMark : "";
        var parts = new OrderedDictionary<string, string> { ["value"] = Rounded(Value) + mark, ["exact"] = $"{Value:R}" };
        if (!double.IsNaN(Sd))
        {
            parts["sd"] = NumberText.Significant(Sd, digits: 2) + mark;
        }

        if (!double.IsNaN(Lower) && !double.IsNaN(Upper))
        {
            parts["lower"] = Rounded(Lower) + mark;
            parts["upper"] = Rounded(Upper) + mark;
            parts["interval"] = $"{Rounded(Lower)} to {Rounded(Upper)}{mark}";
        }

        return parts;
    }

    /// <summary>Three digits, or as many as reach the first digit of the standard deviation.</summary>
    private string Rounded(double number)
    {
        var toUncertainty = Math.Floor(Math.Log10(Math.Abs(number))) - Math.Floor(Math.Log10(Sd)) + 1;
        var digits = double.IsFinite(toUncertainty)
            ? Math.Clamp(toUncertainty, NumberText.UsualDigits, MostDigits)
            : NumberText.UsualDigits;
        return NumberText.Significant(number, (int)digits);
    }
}
