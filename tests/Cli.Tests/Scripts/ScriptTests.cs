using Quadrat.Cli.Tests.Manual;
using Quadrat.Support;

namespace Quadrat.Cli.Tests.Scripts;

public sealed class ScriptTests : IDisposable
{
    /// <summary>
    /// Starts a child, and a grandchild whose parent ends at once, and notes the numbers of all three processes.
    /// </summary>
    private const string Spawner = """
        system(paste("sleep 120 & echo $! >", shQuote(paste0(parameters$path, ".orphan"))))
        system(paste("echo", Sys.getpid(), "$$ >", shQuote(parameters$path), "; exec sleep 120"))
        """;

    private readonly TestWorkspace _workspace = new();

    public void Dispose() => _workspace.Dispose();

    [Fact]
    public void The_documented_script_runs_only_when_allowed_and_fills_the_report()
    {
        const string Page = "docs/stages/script.md";
        const string Lives = """
            [stage.lives]
            kind = "sql"
            sql = '''WITH RECURSIVE n(size) AS (SELECT 1 UNION SELECT size + 1 FROM n LIMIT 40)
            SELECT size, 2 * size + size % 2 AS size_next FROM n'''
            """;
        Interpreters.Require("smooth.R");
        _workspace.Write(
            "pipelines/p.toml",
            $"{ManualPages.Blocks(Page, "toml").First()}\n{Lives}".Replace("Next year", "<script>")
        );
        _workspace.Write("pipelines/p/smooth.R", ManualPages.Blocks(Page, "r").First());

        _workspace.Try("run").Expect(2, "pipelines/p/smooth.R was not run", "--allow-scripts", "QUADRAT_ALLOW_SCRIPTS");
        _workspace.Quadrat("run", "--allow-scripts");

        // The residuals are all about ±0.5.
        Assert.Equal(0.5, _workspace.Results("p")["smooth.residual_sd"], 0.06);
        Assert.Contains("data:image/png;base64,", _workspace.Read("reports/p/report.html"));
        Assert.DoesNotContain(
            "<script",
            _workspace.Read("reports/p/report.html") + _workspace.Read("reports/p/figures/smooth-growth.svg")
        );
        Assert.Empty(_workspace.Run());
    }

    [Fact]
    public void The_time_limit_ends_every_process_that_the_script_started()
    {
        WriteSpawner("time_limit = 4");

        _workspace.Try("run", "--allow-scripts").Expect(1, "stopped after 4 seconds", "time_limit");

        AssertAllEnded();
    }

    [Theory]
    [Trait("Category", "System")]
    [InlineData(false)]
    [InlineData(true)]
    public void So_does_an_interrupt_or_a_kill_of_Quadrat_itself(bool isKilled)
    {
        WriteSpawner("");
        using var run = ChildProcess.Quadrat(_workspace.Root, "run", "--allow-scripts");
        ChildProcess.WaitUntil(() => File.Exists(_workspace.PathOf("pids")) && _workspace.Read("pids").EndsWith('\n'));

        if (isKilled)
        {
            run.Kill();
        }
        else
        {
            run.Interrupt();
            run.Finish().Expect(1, "interrupted");
        }

        AssertAllEnded();
    }

    [Fact]
    [Trait("Category", "System")]
    public void Another_version_of_the_interpreter_reruns_the_script()
    {
        Interpreters.Require("one.py");
        _workspace.Write("pipelines/p.toml", "[stage.one]\nkind = \"script\"\nfile = \"one.py\"");
        _workspace.Write("pipelines/p/one.py", "print(1)");
        _workspace.Write("python", "#!/bin/sh\n[ \"$1\" = --version ] && echo Python 3.1 || exec python3 \"$@\"\n");
        ChildProcess.Run(_workspace.Root, "chmod", "+x", "python").Expect(0);
        var environment = new Dictionary<string, string>
        {
            ["QUADRAT_PYTHON"] = _workspace.PathOf("python"),
            ["QUADRAT_ALLOW_SCRIPTS"] = "1",
        };

        Assert.Contains("p/one", Run().Stages("ran"));
        Assert.Empty(Run().Stages("ran"));
        _workspace.Edit("python", "3.1", "3.2");
        Run().Expect(0, "the interpreter's version changed");

        CommandResult Run()
        {
            using var run = new ChildProcess(_workspace.Root, [.. ChildProcess.QuadratWords, "run", "--json"], environment);
            return run.Finish().Expect(0);
        }
    }

    private void WriteSpawner(string settings)
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "The test looks for processes in /proc.");
        Interpreters.Require("spawn.R");
        _workspace.Write("pipelines/p/spawn.R", Spawner);
        _workspace.Write(
            "pipelines/p.toml",
            $"[stage.spawn]\nkind = \"script\"\nfile = \"spawn.R\"\nparameters.path = '{_workspace.PathOf("pids")}'\n{settings}"
        );
    }

    private void AssertAllEnded()
    {
        var numbers = $"{_workspace.Read("pids")}{_workspace.Read("pids.orphan")}".Split(
            [' ', '\n'],
            StringSplitOptions.RemoveEmptyEntries
        );
        Assert.Equal(3, numbers.Distinct().Count());
        Assert.True(SpinWait.SpinUntil(() => !numbers.Any(IsRunning), TimeSpan.FromSeconds(20)), "A process lives on.");
    }

    /// <summary>A process that has ended but was not yet collected has no command line.</summary>
    private static bool IsRunning(string number)
    {
        try
        {
            return File.ReadAllText($"/proc/{number}/cmdline").Length > 0;
        }
        catch (IOException)
        {
            return false;
        }
    }
}
