using System.Text.RegularExpressions;
using Quadrat.Core.Configuration;
using Quadrat.Core.Problems;
using Bindings = System.Collections.Generic.Dictionary<string, string>;

namespace Quadrat.Workflow.Pipelines;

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
    public IEnumerable<(string Key, Setting Value, Bindings Bound)> Repeat(Setting section, Bindings? outer = null) =>
        from entry in section.Entries ?? []
        let key = new Setting(entry.Key, entry.Value.Line)
        from bound in Combinations(key, outer ?? [])
        select ($"{Fill(key, bound).Value}", entry.Value, bound);

    public Setting Fill(Setting setting, Bindings bound, int depth = 0, bool isSql = false)
    {
        if (defined.Count == 0)
        {
            return setting;
        }

        if (setting.Items is { } items)
        {
            return setting with
            {
                Value = items.SelectMany(item => Combinations(item, bound).Select(b => Fill(item, b, depth))).ToList(),
            };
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

    [GeneratedRegex(@"\{([\w-]+)((?:\.[\w-]+)*)\}")]
    private static partial Regex Placeholder { get; }

    /// <summary><c>{each name + : text}</c>: the text once for every row, with the separator between.</summary>
    [GeneratedRegex(@"\{each (?<name>[\w-]+)(?<separator>[^:{}]*):(?<text>(?>[^{}]|\{[^{}]*\})*)\}")]
    private static partial Regex Join { get; }

    private static string[] Fields(Match match) => match.Groups[2].Value.Split('.', StringSplitOptions.RemoveEmptyEntries);

    /// <summary>Whether the placeholder is a term of the SQL, and not part of a name or of quoted text.</summary>
    private static bool StandsAlone(Match match, string sql)
    {
        var before = sql.AsSpan(0, match.Index);
        var isQuoted = before.Count('\'') % 2 == 1 || before.Count('"') % 2 == 1;
        return !isQuoted && !(before is [.., var last] && (char.IsLetterOrDigit(last) || last == '_'));
    }

    private Setting FillText(string text, Setting setting, Bindings bound, int depth, bool isSql)
    {
        if (!text.Contains('{'))
        {
            return setting;
        }

        text = Join.Replace(text, match => FillJoin(match, setting, bound, depth, isSql));
        if (Placeholder.Match(text) is { Success: true } whole && whole.Length == text.Length)
        {
            return Resolve(whole, setting.Line, bound, depth, isSql) ?? setting;
        }

        return setting with
        {
            Value = Placeholder.Replace(text, match => Resolve(match, setting.Line, bound, depth, isSql) switch
                {
                    null => match.Value,
                    { Value: double } real when isSql && StandsAlone(match, text) => $"{real}",
                    { Items: null, Entries: null } plain => $"{plain.Value}",
                    _ => Reject(
                        match,
                        setting.Line,
                        "This stands for several values. Put it in the stage's name, or in a list item."
                    ) ?? "",
                }),
        };
    }

    private string FillJoin(Match match, Setting setting, Bindings bound, int depth, bool isSql)
    {
        var name = match.Groups["name"].Value;
        var text = setting with { Value = match.Groups["text"].Value.Trim() };
        return defined.GetValueOrDefault(name)?.Entries is { } rows
            ? string.Join(
                $" {match.Groups["separator"].Value.Trim()} ",
                rows.Keys.Select(row => Fill(text, new(bound) { [name] = row }, depth, isSql).Value)
            )
            : Reject(match, setting.Line, $"There is no section [define.{name}]. {Spelling.Suggest(name, defined.Keys)}") ?? "";
    }

    private Setting? Resolve(Match match, int line, Bindings bound, int depth, bool isSql)
    {
        var name = match.Groups[1].Value;
        var fields = Fields(match);
        if (!defined.TryGetValue(name, out var value))
        {
            return null;
        }

        if (bound.TryGetValue(name, out var row))
        {
            value = fields.Length == 0 ? new Setting(row, line) : value.Entries![row];
        }

        foreach (var field in fields)
        {
            if (value.Entries?.GetValueOrDefault(field) is not { } inner)
            {
                Reject(
                    match,
                    line,
                    $"There is no \"{field}\" in it. {Spelling.Suggest(field, value.Entries?.Keys.AsEnumerable() ?? [])}"
                );
                return null;
            }

            value = inner;
        }

        if (depth > DeepestNesting)
        {
            Reject(match, line, "This placeholder is defined in terms of itself.");
            return null;
        }

        // A whole section is handed over as written, since its rows may speak of rows that this stage does not bind.
        return row is null && fields.Length == 0 && value.Entries is not null ? value : Fill(value, bound, depth + 1, isSql);
    }

    private List<Bindings> Combinations(Setting setting, Bindings bound)
    {
        List<Bindings> combinations = [bound];
        foreach (var name in RowNames(setting).Distinct().Where(name => !bound.ContainsKey(name)))
        {
            combinations =
            [
                .. from outer in combinations from row in defined[name].Entries!.Keys select new Bindings(outer) { [name] = row },
            ];
            if (combinations.Count > MostCombinations)
            {
                mistakes.Add(
                    setting.Line,
                    $"{{{name}}}",
                    $"The placeholders here make over {MostCombinations} combinations. Use fewer."
                );
                return [];
            }
        }

        return combinations;
    }

    /// <summary>
    /// The sections whose rows a value ranges over. <c>{name.key}</c> with a key of the section itself is a constant.
    /// </summary>
    private IEnumerable<string> RowNames(Setting setting) =>
        setting.Value switch
        {
            string text when text.Contains('{') => Placeholder
                .Matches(Join.Replace(text, ""))
                .Where(match =>
                    defined.GetValueOrDefault(match.Groups[1].Value)?.Entries is { } rows
                    && !(Fields(match) is [var first, ..] && rows.ContainsKey(first))
                )
                .Select(match => match.Groups[1].Value),
            _ => setting.Entries?.Where(entry => !entry.Key.Contains('{')).SelectMany(entry => RowNames(entry.Value)) ?? [],
        };

    private string? Reject(Match match, int line, string message)
    {
        mistakes.Add(line, match.Value, message);
        return null;
    }
}
