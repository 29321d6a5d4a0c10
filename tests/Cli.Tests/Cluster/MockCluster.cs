namespace Quadrat.Cli.Tests.Cluster;

/// <summary>
/// Shell scripts that stand in for Slurm's commands, to stage the faults of a large cluster. Jobs run on this machine.
/// Each command first runs the test's own lines for it, which may call <c>submit</c> and <c>calls_within N</c> and use <c>$here</c>.
/// </summary>
internal sealed class MockCluster : TestWorkspace
{
    private const string Shared = """
        #!/bin/sh
        here=$(dirname "$0")
        name=$(basename "$0")
        echo "$*" >> "$here/$name.calls"
        calls_within() { [ "$(wc -l < "$here/$name.calls")" -le "$1" ]; }
        refuse() { echo "$name: error: $1" >&2; exit 1; }
        down() { refuse "Unable to contact slurm controller (connect failure)"; }
        option() { for word in $arguments; do case $word in "$1"=*) echo "${word#*=}" ;; esac; done; }
        arguments=$*
        work() { sh job.sh > log.txt 2>&1; }
        submit() {
          id=$(wc -l < "$here/sbatch.calls")
          record() { echo "$id $1 $(option --job-name) $PWD" > "$here/new-$id" && mv "$here/new-$id" "$here/job-$id"; }
          record RUNNING
          (work; record COMPLETED) > /dev/null 2>&1 &
        }

        """;

    private static readonly Dictionary<string, string> Defaults = new()
    {
        ["sbatch"] = "submit; echo \"$id$cluster\"",
        ["squeue"] = "case $* in *%Z*) last=4- ;; *) last=3 ;; esac; cat \"$here\"/job-* 2> /dev/null | cut -d ' ' -f 1,2,$last",
        ["scancel"] = "true",
        ["sinfo"] = "echo localhost",
    };

    public MockCluster(string settings = "", string sql = "SELECT 'answer' AS key, 42 AS value")
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "The stand-ins are shell scripts.");
        Write("pipelines/p.toml", $"format = 1\n[stage.s]\nkind = \"sql\"\nsql = \"{sql}\"\nresults = true");
        Write("quadrat.toml", $"[slurm]\n{settings}");
        foreach (var command in Defaults.Keys)
        {
            Before(command, "");
        }
    }

    public Dictionary<string, string> Variables { get; } = [];

    public int JobsTaken => Directory.GetFiles(PathOf("mock"), "job-*").Length;

    public void Before(string command, string lines)
    {
        Write($"mock/{command}", $"{Shared}{lines}\n{Defaults[command]}\n");
        if (!OperatingSystem.IsWindows())
        {
            File.SetUnixFileMode(
                PathOf($"mock/{command}"),
                UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute
            );
        }
    }

    public string CallsOf(string command) => File.Exists(PathOf($"mock/{command}.calls")) ? Read($"mock/{command}.calls") : "";

    public CommandResult RunOnCluster()
    {
        Variables["PATH"] = $"{PathOf("mock")}:{Environment.GetEnvironmentVariable("PATH")}";
        using var run = new ChildProcess(Root, [.. ChildProcess.QuadratWords, "run", "--executor", "slurm"], Variables);
        return run.Finish();
    }

    public void ExpectTheAnswer()
    {
        RunOnCluster().Expect(0);
        Assert.Equal(42, Results("p")["answer"]);
    }
}
