using System.Text;
using Quadrat.Core.Configuration;

namespace Quadrat.Ingest.Drafting;

/// <summary>
/// A section of a pipeline file that is being drafted. Whatever a user's file says stays text, in values and comments.
/// </summary>
public sealed class DraftSection(string heading, string? comment = null)
{
    private const int CommentWidth = 120;

    private readonly List<(string Key, Setting Value, string? Comment)> _entries = [];

    public static DraftSection Stage(string name, string kind, string? comment = null) =>
        new DraftSection($"[stage.{Key(name)}]", comment).Add("kind", kind);

    /// <summary>An inline section, without the entries whose value is null.</summary>
    public static Setting Inline(params IEnumerable<(string Key, object? Value)> entries)
    {
        var section = Setting.EmptySection(0);
        foreach (var (key, value) in entries.Where(entry => entry.Value is not null))
        {
            section.Entries![key] = ToSetting(value!);
        }

        return section;
    }

    public static string Key(string name) =>
        name.Length > 0 && name.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '_' or '-') ? name : Quote(name);

    /// <summary>A sentence or several as comment lines.</summary>
    public static string Comment(string text)
    {
        List<string> lines = ["#"];
        foreach (var word in OneLine(text).Split(' '))
        {
            if (lines[^1].Length + word.Length >= CommentWidth)
            {
                lines.Add("#");
            }

            lines[^1] += $" {word}";
        }

        return string.Join('\n', lines) + "\n";
    }

    /// <summary>Adds a text, number, flag, list or inline section; a null value adds nothing.</summary>
    public DraftSection Add(string key, object? value, string? comment = null)
    {
        if (value is not null)
        {
            _entries.Add((key, ToSetting(value), comment));
        }

        return this;
    }

    /// <summary>The entries as a stage would read them from the file.</summary>
    public Setting ToSetting() => Inline(_entries.Select(entry => (entry.Key, (object?)entry.Value)));

    public override string ToString()
    {
        var text = new StringBuilder(comment is null ? "" : Comment(comment));
        text.Append(heading.Length == 0 ? "" : $"{heading}\n");
        foreach (var (key, value, remark) in _entries)
        {
            var line = $"{Key(key)} = {Write(value)}";
            if (remark is null)
            {
                text.Append($"{line}\n");
            }
            else
            {
                text.Append(
                    line.Length + remark.Length < CommentWidth ? $"{line}  {Comment(remark)}" : $"{Comment(remark)}{line}\n"
                );
            }
        }

        return text.ToString();
    }

    private static Setting ToSetting(object value) =>
        value switch
        {
            Setting setting => setting,
            string or long or double or bool => new Setting(value, 0),
            int whole => new Setting((long)whole, 0),
            _ => new Setting(((System.Collections.IEnumerable)value).Cast<object>().Select(ToSetting).ToList(), 0),
        };

    private static string Write(Setting setting) =>
        setting.Value switch
        {
            string text when text.StartsWith("SELECT ", StringComparison.Ordinal) => Block(text),
            string text => Quote(text),
            List<Setting> items => $"[{string.Join(", ", items.Select(Write))}]",
            OrderedDictionary<string, Setting> { Count: 0 } => "{}",
            OrderedDictionary<string, Setting> entries =>
                $"{{ {string.Join(", ", entries.Select(entry => $"{Key(entry.Key)} = {Write(entry.Value)}"))} }}",
            _ => setting.ToString(),
        };

    /// <summary>A query is easier to read and edit as a literal block, in which nothing is escaped.</summary>
    private static string Block(string text) =>
        text.Contains("'''") || text.Any(letter => char.IsControl(letter) && letter != '\n') ? Quote(text) : $"'''\n{text}\n'''";

    private static string Quote(string text) => $"\"{string.Concat(text.Select(Escape))}\"";

    private static string Escape(char letter) =>
        letter switch
        {
            '"' or '\\' => $"\\{letter}",
            _ when char.IsControl(letter) => $"\\u{(int)letter:X4}",
            _ => $"{letter}",
        };

    private static string OneLine(string text) => string.Concat(text.Select(letter => char.IsControl(letter) ? ' ' : letter));
}
