namespace Quadrat.Core.Problems;

/// <summary>What the process tells the script that started it.</summary>
public enum ExitCode
{
    Done = 0,
    Failed = 1,
    Usage = 2,
    BadData = 3,
    InUse = 4,
}

/// <summary>A problem that the user can act on. Its message says where, what and what to do, and is all that they see.</summary>
public class QuadratException(string message, ExitCode exitCode = ExitCode.Failed) : Exception(message)
{
    public ExitCode ExitCode { get; } = exitCode;

    public static ExitCode ExitCodeOf(Exception failure) => (failure as QuadratException)?.ExitCode ?? ExitCode.Failed;
}

/// <summary>A mistake in a pipeline's files or on the command line.</summary>
public sealed class PipelineException(string message) : QuadratException(message, ExitCode.Usage)
{
    public PipelineException(params IReadOnlyList<PipelineMistake> mistakes)
        : this(string.Join('\n', mistakes))
    {
        Mistakes = mistakes;
    }

    /// <summary>Empty if the thrower did not know the place, which a caller that does may then supply.</summary>
    public IReadOnlyList<PipelineMistake> Mistakes { get; } = [];

    public bool IsPlaced => Mistakes.Count > 0;
}

/// <summary>Data that a stage cannot go on with.</summary>
public sealed class BadDataException(params IReadOnlyList<Finding> findings)
    : QuadratException(string.Join('\n', findings), ExitCode.BadData)
{
    public BadDataException(string rule, string message, string? file = null, int? line = null)
        : this(new Finding(Severity.Error, rule, message, file, line)) { }

    public IReadOnlyList<Finding> Findings { get; } = findings;

    public static void ThrowIfAny(IEnumerable<Finding> errors)
    {
        var found = errors.ToList();
        if (found.Count > 0)
        {
            throw new BadDataException(found);
        }
    }
}
