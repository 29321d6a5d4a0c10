using Quadrat.Core.Problems;

namespace Quadrat.Core.Configuration;

/// <summary>Gathers the mistakes in one pipeline file, so that a user sees them all in one pass.</summary>
public sealed class Mistakes(string file)
{
    private readonly Dictionary<string, PipelineMistake> _byKey = [];

    public string File { get; } = file;

    public int Count => _byKey.Count;

    public void Add(int line, string key, string message) => Add(At(line, key, message));

    /// <summary>Keeps the first mistake at each key; later ones tend to follow from it.</summary>
    public void Add(PipelineMistake mistake) => _byKey.TryAdd(mistake.Key ?? $"{mistake}", mistake);

    public PipelineMistake At(int line, string key, string message) => new(File, message, line, key);

    public string Describe(int line, string key, string message) => $"{At(line, key, message)}";

    public void ThrowIfAny()
    {
        if (Count > 0)
        {
            throw new PipelineException([.. _byKey.Values.OrderBy(mistake => mistake.Line)]);
        }
    }
}
