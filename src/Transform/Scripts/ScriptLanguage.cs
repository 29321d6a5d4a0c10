namespace Quadrat.Transform.Scripts;

/// <summary>A language that scripts may be written in.</summary>
/// <param name="Commands">The usual names of its interpreter, best first.</param>
/// <param name="Variable">The environment variable that names another interpreter.</param>
/// <param name="Runner">The embedded file that loads the inputs, runs the script and saves what it gives.</param>
internal sealed record ScriptLanguage(string Name, string[] Commands, string Variable, string Runner)
{
    private static readonly ScriptLanguage R = new("R", ["Rscript"], "QUADRAT_RSCRIPT", "runner.R");
    private static readonly ScriptLanguage Python = new("Python", ["python3", "python"], "QUADRAT_PYTHON", "runner.py");

    public string NotInstalled =>
        Environment.GetEnvironmentVariable(Variable) is { Length: > 0 } named
            ? $"{Variable} names \"{named}\", which could not be started. Give the full path of {Commands[0]}."
            : $"{Name} was not found. Install it, and put {Commands[0]} on the PATH or its full path in {Variable}.";

    public static ScriptLanguage? Of(string fileName) =>
        Path.GetExtension(fileName).ToLowerInvariant() switch
        {
            ".r" => R,
            ".py" => Python,
            _ => null,
        };
}
