namespace Quadrat.Support;

/// <summary>The checkout that the tests were built from.</summary>
public static class Repository
{
    public static string Root { get; } = FindRoot(new DirectoryInfo(AppContext.BaseDirectory));

    public static Workflow.Workspace Workspace => new(Root);

    public static string PathOf(string name) => Path.GetFullPath(name, Root);

    private static string FindRoot(DirectoryInfo folder) =>
        File.Exists(Path.Combine(folder.FullName, "Pipeline.sln")) ? folder.FullName : FindRoot(folder.Parent!);
}
