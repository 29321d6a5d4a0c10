using System.Text;
using System.Text.RegularExpressions;

namespace Quadrat.Statistics.Formulas;

/// <summary>Spaces a formula in one way, as in <c>y ~ a * b + a:c + (1 | plot/tag)</c>, however it was typed.</summary>
internal static partial class FormulaSpacing
{
    private const string Symbols = "~+-*/:^|&<>=!%(),";

    public static string Standard(string formula)
    {
        var spaced = new StringBuilder();
        var previous = "";
        var isInGrouping = false;
        foreach (Match match in Token().Matches(formula))
        {
            var token = match.Value;
            var followsOperand = IsWord(previous) || previous == ")";
            if (token is "|" or "||" or ")")
            {
                isInGrouping = token != ")";
            }

            var isSign = token is "+" or "-" or "!" && !followsOperand;
            var isTight = isSign || token is "(" or ")" or ":" or "^" || (token == "/" && isInGrouping);
            if (token == ",")
            {
                spaced.Append(", ");
            }
            else if (IsWord(token))
            {
                // Two words in a row are a mistake, which joining them would hide.
                spaced.Append(followsOperand ? $" {token}" : token);
            }
            else
            {
                spaced.Append(isTight ? token : $" {token} ");
            }

            previous = token;
        }

        return spaced.ToString().Trim();
    }

    private static bool IsWord(string token) => token.Length > 0 && !Symbols.Contains(token[0]);

    /// <summary>A quoted name or text, a number with an exponent, an operator, or any other run of characters.</summary>
    [GeneratedRegex("""`[^`]*`|"[^"]*"|'[^']*'|[\d.]+[eE][+-]\d+|%\w*%|\*\*|\|\||&&|[<>=!]=|[^-~+*/:^|&<>=!%(),\s]+|\S""")]
    private static partial Regex Token();
}
