using Quadrat.Core.Configuration;
using Quadrat.Statistics.Expressions;

namespace Quadrat.Analyses.Dynamics;

/// <summary>An expression from the pipeline file, with its place there for mistakes that show later.</summary>
internal sealed record WrittenExpression(Expression Expression, Settings Settings, string Key)
{
    public static WrittenExpression Read(Settings settings, string key, IEnumerable<string> knownNames) =>
        new(settings.Expression(key, knownNames), settings, key);

    /// <summary>Every key of a section, in the file's order.</summary>
    public static OrderedDictionary<string, WrittenExpression> ReadAll(Settings section, IEnumerable<string> knownNames) =>
        new(section.Keys.Select(key => KeyValuePair.Create(key, Read(section, key, knownNames))));

    /// <summary>Expressions by result key; if the section gives none, each of some names under the stage's name.</summary>
    public static OrderedDictionary<string, WrittenExpression> ReadResults(
        Settings settings,
        string key,
        IEnumerable<string> knownNames,
        string stage,
        IEnumerable<string> otherwise
    ) =>
        ReadAll(settings.Section(key), knownNames) is { Count: > 0 } given
            ? given
            : new(
                otherwise.ToDictionary(
                    name => $"{stage}.{name}",
                    name => new WrittenExpression(new Variable(name), settings, key)
                )
            );

    public Exception Mistake(string message) => Settings.Mistake(Key, message);
}
