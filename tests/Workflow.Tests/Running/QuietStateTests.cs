using Quadrat.Support;
using Quadrat.Workflow.Planning;
using Quadrat.Workflow.Running;

namespace Quadrat.Workflow.Tests.Running;

public class QuietStateTests
{
    [Fact]
    public void A_workspace_seems_edited_until_a_clean_run_and_again_after_a_later_edit()
    {
        using var folder = new TemporaryFolder();
        var workspace = folder.Workspace;
        var query = Path.Combine(workspace.PipelineFolder("study"), "growth.sql");
        folder.Write("pipelines/study/growth.sql", "SELECT 1");
        File.SetLastWriteTimeUtc(query, DateTime.UtcNow.AddHours(-1));
        Directory.CreateDirectory(workspace.DerivedFolder);
        Assert.True(QuietState.SeemsEdited(workspace));

        new QuietState(workspace, new FileChecksums(), "run", ["study"]).Remember([]);
        Assert.False(QuietState.SeemsEdited(workspace));

        File.SetLastWriteTimeUtc(query, DateTime.UtcNow.AddHours(1));
        Assert.True(QuietState.SeemsEdited(workspace));
    }
}
