using System.Text.RegularExpressions;

namespace Quadrat.Workflow.Pipelines;

/// <summary>One <c>{name}</c> or <c>{name.field}</c> in a setting's text.</summary>
internal sealed partial class Placeholder(Match match, string wholeText)
{
    /// <summary>As it is written, with its braces.</summary>
    public string Text => match.Value;

    public string Name => match.Groups["name"].Value;

    public string[] Fields => match.Groups["fields"].Value.Split('.', StringSplitOptions.RemoveEmptyEntries);

    public bool IsWholeText => match.Length == wholeText.Length;

    /// <summary>Whether, read as SQL, it is a term by itself, and not part of a name or of quoted text.</summary>
    public bool IsSqlTerm
    {
        get
        {
            var before = wholeText.AsSpan(0, match.Index);
            var isQuoted = before.Count('\'') % 2 == 1 || before.Count('"') % 2 == 1;
            var continuesName = before.Length > 0 && (char.IsLetterOrDigit(before[^1]) || before[^1] == '_');
            return !isQuoted && !continuesName;
        }
    }

    [GeneratedRegex(@"\{(?<name>[\w-]+)(?<fields>(?:\.[\w-]+)*)\}")]
    private static partial Regex Pattern { get; }

    public static IEnumerable<Placeholder> AllIn(string text) =>
        Pattern.Matches(text).Select(found => new Placeholder(found, text));

    public static string ReplaceAll(string text, Func<Placeholder, string> replacement) =>
        Pattern.Replace(text, found => replacement(new Placeholder(found, text)));
}
