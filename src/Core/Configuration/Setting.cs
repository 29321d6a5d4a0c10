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

    /// <summary>The value without layout or comments. Order is kept, since it can set the order of levels.</summary>
    public override string ToString() =>
        Value switch
        {
            string text => $"\"{text.Replace("\\", "\\\\").Replace("\"", "\\\"")}\"",
            bool flag => flag ? "true" : "false",
            List<Setting> items => $"[{string.Join(", ", items)}]",
            OrderedDictionary<string, Setting> entries =>
                $"{{ {string.Join(", ", entries.Select(e => $"{e.Key} = {e.Value}"))} }}",
            _ => $"{Value}",
        };
}
