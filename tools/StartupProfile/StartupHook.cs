using Quadrat.StartupProfile;

/// <summary>
/// Records which methods and libraries one command needs, for <c>packaging/record-profiles</c>. The precompiler cannot foresee every
/// instance of a generic method, and each one that it misses is compiled anew at every start. .NET calls this class, by this
/// name and outside any namespace, before the program when <c>DOTNET_STARTUP_HOOKS</c> names its assembly.
/// </summary>
internal static class StartupHook
{
    private const string FolderVariable = "QUADRAT_PROFILE_FOLDER";

    public static void Initialize()
    {
        var folder = Environment.GetEnvironmentVariable(FolderVariable) ?? ".";
        var path = Path.Combine(folder, $"{Guid.NewGuid():N}");
        var compiled = new CompiledMethods();
        AppDomain.CurrentDomain.ProcessExit += (_, _) =>
        {
            var libraries = AppDomain.CurrentDomain.GetAssemblies().Select(assembly => assembly.GetName().Name!);
            File.WriteAllLines($"{path}.libraries", libraries);
            new ProfileFile(compiled.Finish()).Save($"{path}.mibc");
        };
    }
}
