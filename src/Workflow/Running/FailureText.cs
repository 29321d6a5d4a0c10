using Quadrat.Core.Problems;
using Quadrat.Workflow.Storage;

namespace Quadrat.Workflow.Running;

/// <summary>Puts any failure in words for the user.</summary>
public static class FailureText
{
    /// <summary>Set to 1 to see where an unexpected failure came from.</summary>
    public const string DebugVariable = "QUADRAT_DEBUG";

    public static string Summary(Exception failure) =>
        failure switch
        {
            BadDataException { Findings: { Count: > 1 } errors } => $"{errors.Count} errors in the data; the first: {errors[0]}",
            QuadratException => failure.Message,
            OperationCanceledException => "The run was interrupted. Finished work is kept; run again to go on.",
            OutOfMemoryException => "There is not enough memory. Try fewer --jobs.",
            IOException when FileFailures.IsDiskFull(failure) =>
                "The disk is full. Finished work is kept; free some space (\"quadrat gc\" may help) and run again.",
            PathTooLongException => "A path is too long for this system. Move the workspace to a folder with a shorter path.",
            IOException or UnauthorizedAccessException => $"A file could not be read or written: {failure.Message}",
            _ when Environment.GetEnvironmentVariable(DebugVariable) == "1" => failure.ToString(),
            _ => $"Quadrat failed unexpectedly: {failure.Message} Please report it; {DebugVariable}=1 shows the details.",
        };
}
