using System.Text.RegularExpressions;

namespace Quadrat.Statistics.Formulas;

/// <summary>A text that is one call of a function, such as <c>s(x, k = 5)</c>, with its arguments still as text.</summary>
internal sealed partial record Call(string Function, string Text, IReadOnlyList<string> Arguments)
{
    public int UnnamedCount => Arguments.Count(argument => !NamedPattern().IsMatch(argument));

    /// <summary>Null if the text is anything but one call.</summary>
    public static Call? Of(string text)
    {
        var function = text.Split('(')[0].Trim();
        return FormulaText.AsName(function) is not null && FormulaText.Argument(text, function) is { } inside
            ? new Call(function, text, FormulaText.Split(inside, ','))
            : null;
    }

    /// <summary>The call within a longer text whose name and opening bracket a pattern has found.</summary>
    public static Call? At(string text, Match opening)
    {
        var end = FormulaText.EndOfBrackets(text, opening.Index + opening.Length - 1);
        return Of(text[opening.Index..end]);
    }

    /// <summary>Matches the arguments as R does, by name and then by position.</summary>
    /// <param name="usage">How the call is written, for the message if it has other arguments.</param>
    /// <param name="positional">How many of the names may go unwritten.</param>
    public Dictionary<string, string> Match(string usage, int positional, params string[] names)
    {
        var matched = new Dictionary<string, string>();
        var namedFirst = Arguments.OrderByDescending(argument => NamedPattern().IsMatch(argument));
        foreach (var argument in namedFirst)
        {
            var part = NamedPattern().Match(argument);
            var nextUnmatched = names.Take(positional).Except(matched.Keys).FirstOrDefault();
            var name = part.Success ? part.Groups["name"].Value : nextUnmatched;
            var value = part.Success ? part.Groups["value"].Value.Trim() : argument;
            if (name is null || !names.Contains(name) || value.Length == 0 || !matched.TryAdd(name, value))
            {
                throw Mistake($"cannot take \"{argument}\"", usage);
            }
        }

        return matched;
    }

    /// <summary>An argument that is TRUE or FALSE.</summary>
    public bool Flag(string text) =>
        text switch
        {
            "TRUE" or "T" or "true" => true,
            "FALSE" or "F" or "false" => false,
            _ => throw new FormulaException($"In \"{Text}\", write TRUE or FALSE in place of \"{text}\"."),
        };

    /// <summary>An argument that is a whole number within limits.</summary>
    public int Whole(string role, string text, int least, int most) =>
        int.TryParse(text.TrimEnd('L'), out var number) && number >= least && number <= most
            ? number
            : throw new FormulaException($"In \"{Text}\", {role} must be a whole number from {least} to {most}.");

    /// <summary>The text of a named argument without its quotes; null if it is not given.</summary>
    public string? Named(string name)
    {
        var parts = Arguments.Select(argument => NamedPattern().Match(argument));
        var named = parts.FirstOrDefault(part => part.Groups["name"].Value == name);
        return named?.Groups["value"].Value.Trim(' ', '"', '\'');
    }

    public FormulaException Mistake(string problem, string usage) => new($"\"{Text}\" {problem}. Write it as {usage}.");

    [GeneratedRegex(@"^(?<name>[\w.]+)\s*=(?!=)(?<value>.*)$", RegexOptions.Singleline)]
    private static partial Regex NamedPattern();
}
