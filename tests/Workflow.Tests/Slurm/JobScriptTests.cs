using System.Diagnostics;
using Quadrat.Support;
using Quadrat.Workflow.Slurm;

namespace Quadrat.Workflow.Tests.Slurm;

public class JobScriptTests
{
    [Fact]
    public void The_shell_hands_on_every_word_unchanged()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Job scripts are for a POSIX shell.");
        string[] words = ["it's $(echo no) `echo no`", "a; b & \"c\" *", "two\n#SBATCH lines", "é \\"];
        using var folder = new TemporaryFolder();
        folder.Write("job.sh", JobScript.For(["printf", "%s|", .. words]));
        using var shell = Process.Start(new ProcessStartInfo("sh", [folder.PathOf("job.sh")]) { RedirectStandardOutput = true })!;
        Assert.Equal(string.Join('|', words) + "|", shell.StandardOutput.ReadToEnd());
    }
}
