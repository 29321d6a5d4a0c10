using System.Text.RegularExpressions;

namespace Quadrat.Reports;

/// <summary>A stage or table that a template names, and the line on which it does.</summary>
/// <param name="Table">Empty for the stage's main table, and null where the template names only the stage.</param>
public sealed record TemplateReference(string Stage, string? Table, int Line);

/// <summary>Finds the stages and tables that a template is sure to read, so that their names can be checked before a run.</summary>
public static partial class TemplateReferences
{
    private static readonly string[] Blocks = ["if", "unless", "case", "for", "comment", "raw"];

    /// <summary>A name under a condition is left out: it may be meant for a profile or a year in which that table exists.</summary>
    public static IEnumerable<TemplateReference> In(string template)
    {
        var depth = 0;
        foreach (Match tag in Tag().Matches(template))
        {
            var word = tag.Groups["word"].Value;
            var isCondition = word is "if" or "unless";
            var names = depth == 0 && !isCondition ? Name().Matches(tag.Value).ToList() : [];
            foreach (var name in names)
            {
                var line = template.AsSpan(0, tag.Index + name.Index).Count('\n') + 1;
                var parts = name.Groups["name"].Value.Split('.', 2);
                var isTable = name.Groups["list"].Value == "tables";
                var chained = name.Groups["table"].Success ? name.Groups["table"].Value : null;
                yield return new TemplateReference(parts[0], isTable ? parts.ElementAtOrDefault(1) ?? "" : chained, line);
            }

            if (Blocks.Contains(word))
            {
                depth++;
            }
            else if (Blocks.Any(block => word == $"end{block}"))
            {
                depth--;
            }
        }
    }

    [GeneratedRegex(@"\{\{.*?\}\}|\{%-?\s*(?<word>\w*).*?%\}", RegexOptions.Singleline)]
    private static partial Regex Tag();

    [GeneratedRegex("""(?<![\w.'"])(?<list>tables|stages)\[["'](?<name>[^"']+)["']\](\.tables\[["'](?<table>[^"']+)["']\])?""")]
    private static partial Regex Name();
}
