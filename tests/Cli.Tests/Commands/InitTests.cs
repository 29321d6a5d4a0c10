using Quadrat.Support;

namespace Quadrat.Cli.Tests.Commands;

public class InitTests
{
    [Fact]
    public void A_new_workspace_holds_the_repositorys_pipelines_and_samples()
    {
        using var workspace = TestWorkspace.OnSample();
        using var expected = new TestWorkspace();
        expected.CopyFrom(Repository.PathOf("data/raw"), "data/raw");
        expected.CopyFrom(Repository.PathOf("pipelines"), "pipelines");
        Assert.All(["data", "pipelines"], folder => Assert.Equal(expected.Checksums(folder), workspace.Checksums(folder)));
    }

    [Fact]
    public void An_edited_file_is_never_overwritten()
    {
        using var workspace = TestWorkspace.OnSample("cholla");
        workspace.Quadrat("init", ".", "cholla");
        workspace.Write("pipelines/cholla.toml", "# mine");
        var before = workspace.Checksums(".");
        workspace.Try("init", ".").Expect(2, "cholla.toml exists with other content");
        Assert.Equal(before, workspace.Checksums("."));
    }

    [Fact]
    public void Git_is_told_once_to_leave_line_ends_alone()
    {
        using var workspace = new TestWorkspace();
        workspace.Write(".gitattributes", "* text=auto");
        workspace.Quadrat("init", ".", "cholla");
        workspace.Quadrat("init", ".", "cholla");
        var rules = workspace.Read(".gitattributes").Split('\n').Where(line => line is [not '#', ..]);
        Assert.Equal(["* text=auto", "data/raw/** -text", "pipelines/** -text"], rules);
    }

    [Theory]
    [InlineData(0, "wrong checksum")]
    [InlineData(2, "cut short")]
    public void A_faulty_download_writes_nothing(int withheld, string cause)
    {
        using var workspace = new TestWorkspace();
        using var mirror = new LoopbackServer((_, _) => LoopbackServer.Response(200, "a,b\n1,2\n"u8.ToArray(), withheld));
        ChildProcess
            .Run(workspace.Root, [.. ChildProcess.QuadratWords, "init", ".", "cholla", "--published", "--from", mirror.Address])
            .Expect(1, cause);
        Assert.Empty(workspace.Checksums("."));
    }

    [Fact]
    public void Published_files_replace_an_untouched_sample()
    {
        var folder = PublishedData.Folder;
        using var mirror = new LoopbackServer((_, path) => LoopbackServer.Response(200, File.ReadAllBytes(folder + path)));
        using var downloaded = TestWorkspace.OnSample("cholla");
        using var copied = TestWorkspace.OnPublished("cholla");
        downloaded.Quadrat("init", ".", "cholla", "--published", "--from", mirror.Address);
        Assert.Equal(copied.Checksums("."), downloaded.Checksums("."));
        Assert.False(File.Exists(copied.PathOf("data/raw/cholla/SIMULATED.txt")));
    }
}
