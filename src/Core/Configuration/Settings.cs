using Quadrat.Core.Problems;

namespace Quadrat.Core.Configuration;

/// <summary>
/// Reads one section of a pipeline file. A wrong or missing value is recorded with its line and a stand-in is returned,
/// so reading goes on. A key that nothing asked for is a mistake too: ask for every key while planning.
/// A reader without a fallback makes its key required.
/// </summary>
public sealed class Settings(Setting section, string path, Mistakes mistakes)
{
    private readonly OrderedDictionary<string, Setting> _entries = section.Entries ?? [];
    private readonly List<string> _asked = [];
    private readonly Dictionary<string, IReadOnlyList<Settings>> _children = [];

    /// <summary>The keys in the file's order, for sections whose keys are the user's own names.</summary>
    public IReadOnlyList<string> Keys => _entries.Keys;

    public bool Has(string key) => Find(key) is not null;

    public bool IsSection(string key) => Find(key)?.Entries is not null;

    public bool IsNumber(string key) => Find(key)?.Value is long or double;

    /// <summary>The value as it stands, for the few settings that take several shapes.</summary>
    public Setting? Find(string key)
    {
        if (!_asked.Contains(key))
        {
            _asked.Add(key);
        }

        return _entries.GetValueOrDefault(key);
    }

    public string Text(string key, string? fallback = null) => OptionalText(key) ?? fallback ?? Missing(key, "");

    public string? OptionalText(string key) => Find(key) is { } setting ? AsText(key, setting) : null;

    public string Choice(string key, IReadOnlyList<string> choices, string? fallback = null)
    {
        var choice = Text(key, fallback);
        return choices.Contains(choice)
            ? choice
            : Wrong(key, $"\"{choice}\" is not known. {Spelling.Suggest(choice, choices)}", choices[0]);
    }

    public double Number(
        string key,
        double? fallback = null,
        double min = double.NegativeInfinity,
        double max = double.PositiveInfinity
    )
    {
        var standIn = fallback ?? Math.Clamp(1, min, max);
        var number = OptionalNumber(key) ?? fallback ?? Missing(key, standIn);
        return number < min ? Wrong(key, $"{number} is too small. Give {min} or more.", standIn)
            : number > max ? Wrong(key, $"{number} is too large. Give {max} or less.", standIn)
            : number;
    }

    public double? OptionalNumber(string key) => Find(key) is { } setting ? AsNumber(key, setting) : null;

    public int Integer(string key, int? fallback = null, int min = int.MinValue, int max = int.MaxValue)
    {
        var number = Number(key, fallback, min, max);
        return double.IsInteger(number) ? (int)number : Wrong(key, $"{number} must be a whole number.", (int)number);
    }

    public bool Flag(string key, bool fallback = false) =>
        Find(key) switch
        {
            null => fallback,
            { Value: bool flag } => flag,
            var other => Wrong(key, $"{other} must be true or false.", fallback),
        };

    /// <summary>One text or a list of them; empty when the key is absent.</summary>
    public IReadOnlyList<string> Texts(string key) => [.. Items(key).Select(item => AsText(key, item)).OfType<string>()];

    /// <summary>One number or a list of them; empty when the key is absent.</summary>
    public IReadOnlyList<double> Numbers(string key) => [.. Items(key).Select(item => AsNumber(key, item)).OfType<double>()];

    /// <summary>A nested section; empty when the key is absent.</summary>
    public Settings Section(string key)
    {
        var empty = Setting.EmptySection(section.Line);
        var found = Find(key) ?? empty;
        if (found.Items is not null)
        {
            found = Wrong(key, "Give one section, not a list.", empty);
        }

        return Children(key, [found])[0];
    }

    /// <summary>A list of sections (<c>[[key]]</c> or inline); empty when the key is absent.</summary>
    public IReadOnlyList<Settings> Sections(string key) => Has(key) ? Children(key, Items(key)) : [];

    /// <summary>Records a mistake at a key, or at the section when the key is absent.</summary>
    public void Reject(string key, string message) => mistakes.Add(LineOf(key), PathOf(key), message);

    /// <summary>An exception placed at a key, for a mistake that shows only once the data is read.</summary>
    public PipelineException Mistake(string key, string message) => new(mistakes.At(LineOf(key), PathOf(key), message));

    /// <summary>Records every key, here and below, that nothing asked for.</summary>
    public void RejectUnknownKeys()
    {
        foreach (var key in _entries.Keys.Except(_asked).ToList())
        {
            Reject(key, $"This key is not known. {Spelling.Suggest(key, _asked)}");
        }

        foreach (var child in _children.Values.SelectMany(children => children))
        {
            child.RejectUnknownKeys();
        }
    }

    private IReadOnlyList<Settings> Children(string key, List<Setting> items)
    {
        if (items.Find(item => item.Entries is null) is { } plain)
        {
            Reject(key, $"{plain} must be a section of keys and values, such as {{ name = 1 }}.");
        }

        var isList = Find(key)?.Items is not null;
        var sections = items.Select((item, index) => new Settings(item, PathOfChild(index), mistakes));

        // The first readers are kept, since they know which keys have been asked for.
        _children.TryAdd(key, [.. sections]);
        return _children[key];

        string PathOfChild(int index) => isList ? $"{PathOf(key)}[{index + 1}]" : PathOf(key);
    }

    private List<Setting> Items(string key) => Find(key) is { } setting ? setting.Items ?? [setting] : [];

    // A whole number is a fair way to write a label such as a year.
    private string? AsText(string key, Setting setting) =>
        setting.Value is string or long ? $"{setting.Value}" : Wrong<string?>(key, $"{setting} must be text in quotes.", null);

    private double? AsNumber(string key, Setting setting) =>
        setting.Value switch
        {
            long whole => whole,
            double real when !double.IsNaN(real) => real,
            _ => Wrong<double?>(key, $"{setting} must be a number, without quotes.", null),
        };

    private T Missing<T>(string key, T standIn) => Wrong(key, "This key is required. Add it.", standIn);

    private T Wrong<T>(string key, string message, T standIn)
    {
        Reject(key, message);
        return standIn;
    }

    private int LineOf(string key) => _entries.GetValueOrDefault(key)?.Line ?? section.Line;

    private string PathOf(string key) => path.Length == 0 ? key : $"{path}.{key}";
}
