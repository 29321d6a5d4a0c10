namespace Quadrat.Samples;

/// <summary>Simulates one pipeline's input files from known parameters and a fixed seed.</summary>
public interface ISample
{
    string Pipeline { get; }

    /// <summary>Each file's bytes by its name under <c>data/raw/&lt;pipeline&gt;/</c>.</summary>
    IReadOnlyDictionary<string, byte[]> Generate();
}
