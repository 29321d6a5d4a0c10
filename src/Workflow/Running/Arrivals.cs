using Quadrat.Workflow.Storage;

namespace Quadrat.Workflow.Running;

/// <summary>Notices when input files have changed and then lain still. It polls, since network shares send no events.</summary>
public sealed class Arrivals(Workspace workspace, TimeSpan settle)
{
    private string? _seen;
    private string? _handled;
    private DateTime _seenSince;

    /// <summary>True once for each new state of the files, when it has lasted for the settling time.</summary>
    public bool HaveSettled(DateTime now)
    {
        var listing = Listing();
        if (listing != _seen)
        {
            _seen = listing;
            _seenSince = now;
        }

        if (_seen == _handled || now - _seenSince < settle)
        {
            return false;
        }

        _handled = _seen;
        return true;
    }

    /// <summary>Treats the present state as new again, after a run that could not start.</summary>
    public void Forget()
    {
        _seen = null;
        _handled = null;
    }

    private string Listing()
    {
        var pipelineFiles = FolderListing.Files(workspace.PipelinesFolder);
        var rawFiles = FolderListing.Files(Path.Combine(workspace.Root, "data", "raw"));
        return FolderListing.SizesAndTimes(pipelineFiles.Concat(rawFiles));
    }
}
