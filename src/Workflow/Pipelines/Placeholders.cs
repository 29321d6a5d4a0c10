using System.Text.RegularExpressions;
using Quadrat.Core.Configuration;
using Quadrat.Core.Problems;
using Bindings = System.Collections.Generic.Dictionary<string, string>;

namespace Quadrat.Workflow.Pipelines;

/// <summary>One repeat of a section's entry: its filled key, its value as written, and the rows that it stands for.</summary>
internal sealed record RepeatedEntry(string Key, Setting Value, Bindings Bound);

/// <summary>
/// Fills <c>{name}</c> and <c>{name.field}</c> from the file's <c>[define.name]</c> sections. A stage name, list item or
/// key that holds an unbound placeholder is repeated for each row of its section. Other braces are left alone.
/// </summary>
internal sealed partial class Placeholders(OrderedDictionary<string, Setting> defined, Mistakes mistakes)
{
    private const int DeepestNesting = 8;
    private const int MostCombinations = 10_000;

    /// <summary>The settings that hold SQL, where 2.0 must not become 2, since <c>1 / 2</c> is 0.</summary>
    private static readonly string[] SqlKeys = ["sql", "where", "set"];

    /// <summary>The entries of a section, with each key that has placeholders repeated for their combinations.</summary>
    public IEnumerable<RepeatedEntry> Repeat(Setting section, Bindings? outer = null)
    {
        foreach (var (name, value) in section.Entries ?? [])
        {
            var key = new Setting(name, value.Line);
            foreach (var bound in Combinations(key, outer ?? []))
            {
                yield return new RepeatedEntry($"{Fill(key, bound).Value}", value, bound);
            }
        }
    }

    /// <param name="bound">The row that each section's name stands for here.</param>
    /// <param name="depth">How many placeholders deep this is, when one is defined by another.</param>
    public Setting Fill(Setting setting, Bindings bound, int depth = 0, bool isSql = false)
    {
        if (defined.Count == 0)
        {
            return setting;
        }

        if (setting.Items is { } items)
        {
            var repeated = items.SelectMany(item => Combinations(item, bound).Select(rows => Fill(item, rows, depth)));
            return setting with { Value = repeated.ToList() };
        }

        if (setting.Entries is null)
        {
            return setting.Value is string text ? FillText(text, setting, bound, depth, isSql) : setting;
        }

        var filled = Setting.EmptySection(setting.Line);
        foreach (var (key, value, inner) in Repeat(setting, bound))
        {
            filled.Entries![key] = Fill(value, inner, depth, isSql || SqlKeys.Contains(key));
        }

        return filled;
    }

    /// <summary><c>{each name + : text}</c>: the text once for every row, with the separator between.</summary>
    [GeneratedRegex(@"\{each (?<name>[\w-]+)(?<separator>[^:{}]*):(?<text>(?>[^{}]|\{[^{}]*\})*)\}")]
    private static partial Regex Join { get; }

    private Setting FillText(string text, Setting setting, Bindings bound, int depth, bool isSql)
    {
        if (!text.Contains('{'))
        {
            return setting;
        }

        // A placeholder that is the whole text keeps its value's type, which may be a number, a list or a section.
        text = Join.Replace(text, match => FillJoin(match, setting, bound, depth, isSql));
        if (Placeholder.AllIn(text).FirstOrDefault() is { IsWholeText: true } whole)
        {
            return Resolve(whole, setting.Line, bound, depth, isSql) ?? setting;
        }

        return new Setting(Placeholder.ReplaceAll(text, AsText), setting.Line);

        string AsText(Placeholder placeholder)
        {
            var value = Resolve(placeholder, setting.Line, bound, depth, isSql);
            if (value is null)
            {
                return placeholder.Text;
            }

            if (value.Items is not null || value.Entries is not null)
            {
                var problem = "This stands for several values. Put it in the stage's name, or in a list item.";
                mistakes.Add(setting.Line, placeholder.Text, problem);
                return "";
            }

            var keepsDecimalPoint = value.Value is double && isSql && placeholder.IsSqlTerm;
            return keepsDecimalPoint ? value.ToString() : $"{value.Value}";
        }
    }

    private string FillJoin(Match match, Setting setting, Bindings bound, int depth, bool isSql)
    {
        var name = match.Groups["name"].Value;
        if (defined.GetValueOrDefault(name)?.Entries is not { } rows)
        {
            mistakes.Add(
                setting.Line,
                match.Value,
                $"There is no section [define.{name}]. {Spelling.Suggest(name, defined.Keys)}"
            );
            return "";
        }

        var text = new Setting(match.Groups["text"].Value.Trim(), setting.Line);
        var separator = match.Groups["separator"].Value.Trim();
        var parts = rows.Keys.Select(row => Fill(text, With(bound, name, row), depth, isSql).Value);
        return string.Join($" {separator} ", parts);
    }

    /// <summary>What a placeholder stands for; null if it is a mistake, or its name is not defined.</summary>
    private Setting? Resolve(Placeholder placeholder, int line, Bindings bound, int depth, bool isSql)
    {
        var fields = placeholder.Fields;
        if (!defined.TryGetValue(placeholder.Name, out var value))
        {
            return null;
        }

        var isBound = bound.TryGetValue(placeholder.Name, out var row);
        if (isBound)
        {
            value = fields.Length == 0 ? new Setting(row!, line) : value.Entries![row!];
        }

        foreach (var field in fields)
        {
            var entries = value.Entries ?? [];
            if (!entries.TryGetValue(field, out value))
            {
                mistakes.Add(line, placeholder.Text, $"There is no \"{field}\" in it. {Spelling.Suggest(field, entries.Keys)}");
                return null;
            }
        }

        if (depth > DeepestNesting)
        {
            mistakes.Add(line, placeholder.Text, "This placeholder is defined in terms of itself.");
            return null;
        }

        // A whole section is handed over as written, since its rows may speak of rows that this stage does not bind.
        var isWholeSection = !isBound && fields.Length == 0 && value.Entries is not null;
        return isWholeSection ? value : Fill(value, bound, depth + 1, isSql);
    }

    private List<Bindings> Combinations(Setting setting, Bindings bound)
    {
        List<Bindings> combinations = [bound];
        foreach (var name in SectionsRangedOver(setting).Distinct().Where(name => !bound.ContainsKey(name)))
        {
            var rows = defined[name].Entries!.Keys;
            combinations = [.. combinations.SelectMany(outer => rows.Select(row => With(outer, name, row)))];
            if (combinations.Count > MostCombinations)
            {
                var problem = $"The placeholders here make over {MostCombinations} combinations. Use fewer.";
                mistakes.Add(setting.Line, $"{{{name}}}", problem);
                return [];
            }
        }

        return combinations;
    }

    private IEnumerable<string> SectionsRangedOver(Setting setting)
    {
        if (setting.Value is string text && text.Contains('{'))
        {
            var outsideJoins = Placeholder.AllIn(Join.Replace(text, ""));
            return outsideJoins.Where(RangesOverRows).Select(placeholder => placeholder.Name);
        }

        // An entry with a placeholder in its key is repeated by itself.
        var entries = setting.Entries ?? [];
        return entries.Where(entry => !entry.Key.Contains('{')).SelectMany(entry => SectionsRangedOver(entry.Value));
    }

    /// <summary><c>{name.key}</c> with a key of the section itself is a constant.</summary>
    private bool RangesOverRows(Placeholder placeholder)
    {
        if (defined.GetValueOrDefault(placeholder.Name)?.Entries is not { } rows)
        {
            return false;
        }

        return placeholder.Fields.Length == 0 || !rows.ContainsKey(placeholder.Fields[0]);
    }

    private static Bindings With(Bindings bound, string name, string row) => new(bound) { [name] = row };
}
