using Quadrat.Cli.Tests;

[assembly: AssemblyFixture(typeof(BuiltSamples))]

namespace Quadrat.Cli.Tests;

/// <summary>Each built-in pipeline run once on its sample and shared by all tests; ask for it in a test class's constructor.</summary>
public sealed class BuiltSamples : IDisposable
{
    private readonly System.Collections.Concurrent.ConcurrentDictionary<string, Lazy<TestWorkspace>> _built = [];

    public static TheoryData<string> Pipelines => [.. Support.Repository.Workspace.PipelineNames];

    /// <summary>The shared workspace of a pipeline, which no test may change.</summary>
    public TestWorkspace this[string pipeline] =>
        _built
            .GetOrAdd(pipeline, name => new Lazy<TestWorkspace>(() =>
            {
                var workspace = TestWorkspace.OnSample(name);
                workspace.Run();
                return workspace;
            }))
            .Value;

    /// <summary>A copy, with its cache, that a test may change.</summary>
    public TestWorkspace CopyOf(string pipeline)
    {
        var copy = new TestWorkspace();
        copy.CopyFrom(this[pipeline].Root);
        return copy;
    }

    public void Dispose()
    {
        foreach (var workspace in _built.Values.Where(workspace => workspace.IsValueCreated))
        {
            workspace.Value.Dispose();
        }
    }
}
