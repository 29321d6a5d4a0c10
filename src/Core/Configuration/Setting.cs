namespace Quadrat.Core.Configuration;

/// <summary>
/// A value in a pipeline file with the line it stands on. The value is a string, long, double or bool,
/// a <c>List&lt;Setting&gt;</c>, or an <c>OrderedDictionary&lt;string, Setting&gt;</c>.
/// </summary>
public sealed record Setting(object Value, int Line)
{
    public List<Setting>? Items => Value as List<Setting>;

    public OrderedDictionary<string, Setting>? Entries => Value as OrderedDictionary<string, Setting>;

    public static Setting EmptySection(int line) => new(new OrderedDictionary<string, Setting>(), line);

    /// <summary>
    /// The value without layout or comments, as cache keys hold it, so no two values may look alike: 2.0 is not 2.
    /// Order is kept, since it can set the order of levels.
    /// </summary>
    public override string ToString() =>
        Value switch
        {
            string text => Quoted(text),
            bool flag => flag ? "true" : "false",
            double real when double.IsInteger(real) && !$"{real}".Contains('E') => $"{real}.0",
            List<Setting> items => $"[{string.Join(", ", items)}]",
            OrderedDictionary<string, Setting> entries => $"{{ {string.Join(", ", entries.Select(Pair))} }}",
            _ => $"{Value}",
        };

    private static string Quoted(string text) => $"\"{text.Replace("\\", "\\\\").Replace("\"", "\\\"")}\"";

    private static string Pair(KeyValuePair<string, Setting> entry)
    {
        var isBare = entry.Key.Length > 0 && entry.Key.All(letter => char.IsLetterOrDigit(letter) || letter is '_' or '-');
        return $"{(isBare ? entry.Key : Quoted(entry.Key))} = {entry.Value}";
    }
}
