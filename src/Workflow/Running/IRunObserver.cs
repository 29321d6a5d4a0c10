using Quadrat.Workflow.Planning;

namespace Quadrat.Workflow.Running;

/// <summary>Follows a run. Calls come from several threads.</summary>
public interface IRunObserver
{
    void Progressed(Job job, double fraction);

    /// <summary>A job ended. A stage's outcome has its pieces' counted in.</summary>
    void Finished(JobOutcome outcome);
}
