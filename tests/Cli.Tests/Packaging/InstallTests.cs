using Quadrat.Support;

namespace Quadrat.Cli.Tests.Packaging;

[Trait("Category", "System")]
public class InstallTests
{
    [Fact]
    public void The_tool_packed_from_a_clone_runs_every_pipeline_with_the_checkout_gone()
    {
        Assert.SkipUnless(Path.Exists(Repository.PathOf(".git")), "The source is not a Git checkout.");
        using TemporaryFolder home = new(),
            source = new();
        ChildProcess.Run(source.Root, "git", "clone", "--quiet", new Uri(Repository.Root).AbsoluteUri, ".").Expect(0);
        ChildProcess
            .Run(source.Root, "dotnet", "pack", "src/Cli", "--disable-build-servers", "--output", home.PathOf("package"))
            .Expect(0);
        source.Dispose();
        ChildProcess
            .Run(home.Root, "dotnet", "tool", "install", "Quadrat", "--source", "package", "--tool-path", "tool")
            .Expect(0);

        var quadrat = home.PathOf("tool/quadrat");
        ChildProcess.Run(home.Root, quadrat, "init", "étude 1").Expect(0);
        ChildProcess.Run(home.PathOf("étude 1/pipelines"), quadrat, "run").Expect(0);
        Assert.Equal(7, Repository.Workspace.PipelineNames.Count);
        Assert.All(Repository.Workspace.PipelineNames, name =>
        {
            Assert.Contains($"{name}/report.html", home.Read("étude 1/reports/index.html"));
            Assert.NotEmpty(Directory.GetFiles(home.PathOf($"étude 1/reports/{name}/figures")));
        });
    }
}
