using System.Text.RegularExpressions;

namespace Quadrat.Analyses.Projection.Configuration;

/// <summary>
/// A call in an expression's text that is no arithmetic, such as a total or a distribution. It is cut out, and a name takes its
/// place, before the rest is parsed.
/// </summary>
internal sealed partial record CallText(string Name, IReadOnlyList<string> Arguments, string Before, string After)
{
    /// <summary>The first whole call of any of these functions; null if there is none.</summary>
    public static CallText? First(string text, IEnumerable<string> functions)
    {
        var opening = AnyOpening().Matches(text).FirstOrDefault(match => functions.Contains(match.Groups[1].Value));
        if (opening is null)
        {
            return null;
        }

        var arguments = new List<string>();
        var start = opening.Index + opening.Length;
        var depth = 0;
        for (var position = start; position < text.Length; position++)
        {
            var letter = text[position];
            if (depth == 0 && letter is ',' or ')')
            {
                arguments.Add(text[start..position].Trim());
                start = position + 1;
                if (letter == ')')
                {
                    return new CallText(opening.Groups[1].Value, arguments, text[..opening.Index], text[start..]);
                }
            }
            else if (letter is '(' or ')')
            {
                depth += letter == '(' ? 1 : -1;
            }
        }

        return null;
    }

    public string ReplacedBy(string name) => $"{Before} {name} {After}";

    [GeneratedRegex(@"(?<![\w.])(\w+)\s*\(")]
    private static partial Regex AnyOpening();
}
