using Quadrat.Core.Problems;

namespace Quadrat.Core.Configuration;

/// <summary>Gathers the mistakes in one pipeline file, so that a user sees them all in one pass.</summary>
public sealed class Mistakes(string file)
{
    private readonly Dictionary<string, (int Line, string Message)> _byKey = [];

    public string File { get; } = file;

    public int Count => _byKey.Count;

    /// <summary>Keeps the first mistake at each key; later ones tend to follow from it.</summary>
    public void Add(int line, string key, string message) => _byKey.TryAdd(key, (line, message));

    public string Describe(int line, string key, string message) => $"{File} line {line}, {key}: {message}";

    public void ThrowIfAny()
    {
        if (Count > 0)
        {
            var lines = _byKey.OrderBy(mistake => mistake.Value.Line).Select(m => Describe(m.Value.Line, m.Key, m.Value.Message));
            throw new PipelineException(string.Join('\n', lines));
        }
    }
}
