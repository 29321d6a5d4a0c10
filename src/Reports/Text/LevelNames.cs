using Quadrat.Core.Tables;

namespace Quadrat.Reports.Text;

/// <summary>The names and the order that a template gives to levels: <c>"code=Name; code=Name"</c>.</summary>
internal sealed class LevelNames
{
    private readonly OrderedDictionary<string, string> _names = [];

    /// <param name="lists">Markdown; an earlier list wins.</param>
    public LevelNames(params IEnumerable<string> lists)
    {
        // An escaped < or & from data ends in a semicolon that separates nothing.
        var entries = lists.SelectMany(list =>
            MarkdownText.OneLine(list).Replace("&lt;", "\\<").Replace("&amp;", "\\&").Split(';')
        );
        foreach (var parts in entries.Select(entry => entry.Split('=', 2, StringSplitOptions.TrimEntries)))
        {
            _names.TryAdd(MarkdownText.Unescape(parts[0]), parts[^1]);
        }

        _names.Remove("");
    }

    /// <summary>A cell as a level. Missing cells are a level too, so that their rows do not vanish.</summary>
    public static string LevelOf(Column column, int row) => column.Text(row) ?? "missing";

    public string? Find(string level) => _names.GetValueOrDefault(level);

    /// <summary>The level's name in Markdown.</summary>
    public string Of(string level, bool isNumber = false) =>
        Find(level)
        ?? (isNumber && double.TryParse(level, out var number) ? NumberText.Short(number) : MarkdownText.Escape(level));

    /// <summary>A panel's title. A bare number says nothing, so it replaces a # in its column's name, or follows that.</summary>
    public string Title(string column, string level, bool isNumber)
    {
        if (!isNumber || Find(level) is not null || !double.TryParse(level, out var number))
        {
            return Of(level);
        }

        var name = Find(column) ?? $"{MarkdownText.Escape(column.Replace('_', ' '))} =";
        var pattern = name.Contains('#') ? name : $"{name} #";
        return pattern.Replace("#%", $"{NumberText.Short(100 * number)}%").Replace("#", NumberText.Short(number));
    }

    /// <summary>Named levels in the order given, then numbers by value, then text as it first appears.</summary>
    public List<string> InOrder(IEnumerable<string> levels, bool areNumbers) =>
        [
            .. levels
                .Distinct()
                .OrderBy(level => _names.IndexOf(level) is >= 0 and var index ? index : int.MaxValue)
                .ThenBy(level => areNumbers && double.TryParse(level, out var number) ? number : double.PositiveInfinity),
        ];
}
