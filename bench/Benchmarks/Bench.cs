namespace Quadrat.Benchmarks;

/// <summary>A scratch workspace in which Quadrat and its peers are run as whole processes.</summary>
internal sealed class Bench : IDisposable
{
    /// <summary>The program that <c>QUADRAT_BENCH_BUILD</c> names, such as a packaged build, or else the one built here.</summary>
    public static readonly string[] QuadratWords = Environment.GetEnvironmentVariable("QUADRAT_BENCH_BUILD")
        is { Length: > 0 } build
        ? [Path.GetFullPath(build)]
        : ["dotnet", Path.Combine(AppContext.BaseDirectory, "quadrat.dll")];

    public string Root { get; } = Directory.CreateTempSubdirectory("quadrat-bench").FullName;

    public static string Peer(string name) => Path.GetFullPath($"bench/peers/{name}");

    public string PathOf(string name) => Path.Combine(Root, name);

    public Timed Run(params string[] words) => Timed.Run(Root, words);

    public Timed Quadrat(params string[] arguments) => Run([.. QuadratWords, .. arguments]);

    /// <summary>The real data comes from the folder that <c>QUADRAT_PUBLISHED_DATA</c> names, or else is downloaded.</summary>
    public void InitPublished(params string[] pipelines) =>
        Quadrat([
            "init",
            ".",
            .. pipelines,
            "--published",
            .. Environment.GetEnvironmentVariable("QUADRAT_PUBLISHED_DATA") is { Length: > 0 } folder
                ? ["--from", Path.GetFullPath(folder)]
                : Array.Empty<string>(),
        ]);

    public double Number(string sql) => double.Parse(Quadrat("query", sql).Output.Split('\n')[1]);

    public double Result(string key) => Number($"SELECT value FROM quadrat_results WHERE key = '{key}'");

    public void Edit(string name, Func<string, string> change) =>
        File.WriteAllText(PathOf(name), change(File.ReadAllText(PathOf(name))));

    /// <summary>Forgets every output, so that the next run starts from nothing.</summary>
    public void Reset() => Directory.Delete(PathOf("data/derived"), recursive: true);

    public void Dispose() => Directory.Delete(Root, recursive: true);
}
