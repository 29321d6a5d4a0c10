using Quadrat.Core.Problems;

namespace Quadrat.Workflow.Slurm;

/// <summary>Refuses a derived folder that the cluster's nodes cannot see, and says why they cannot.</summary>
internal static class NodeVisibility
{
    private static readonly string[] PrivateFolders = ["/tmp/", "/var/tmp/", "/dev/shm/"];
    private static readonly string[] LocalFileSystems = ["tmpfs", "ramfs", "ext2", "ext3", "ext4", "xfs", "btrfs", "overlay"];

    /// <summary>
    /// Finds the plain case before anything is queued. Any other local disk may be exported to the nodes,
    /// which only a job can show.
    /// </summary>
    public static void Require(Workspace workspace)
    {
        var folder = workspace.DerivedFolder;
        var isTemporary = PrivateFolders.Any(parent => folder.StartsWith(parent, StringComparison.Ordinal));
        if (isTemporary && LocalFileSystems.Contains(new DriveInfo(folder).DriveFormat) && AllNodesAreOtherMachines())
        {
            throw Refusal(workspace, "It is a temporary folder, and every machine has its own.");
        }
    }

    public static PipelineException Refusal(Workspace workspace, string cause)
    {
        var isMoved = Environment.GetEnvironmentVariable(Workspace.DerivedVariable) is { Length: > 0 };
        var advice = isMoved
            ? $"The variable {Workspace.DerivedVariable} puts it there: unset that, or name a folder that all nodes share."
            : "Move the workspace to a folder that all nodes share.";
        return new PipelineException(
            $"The cluster's nodes cannot see the derived folder {workspace.DerivedFolder}. {cause} {advice}"
        );
    }

    private static bool AllNodesAreOtherMachines()
    {
        try
        {
            var hosts = SlurmCommands.NodeHosts().Select(host => host.Split('.')[0]).ToList();
            return hosts.Count > 0 && !hosts.Contains("localhost") && !hosts.Contains(Environment.MachineName);
        }
        catch (QuadratException)
        {
            return false;
        }
    }
}
