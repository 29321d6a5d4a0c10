namespace Quadrat.Core.Stages;

/// <summary>A stage's work: a pure function of the inputs that it declared, its settings and its seed.</summary>
public delegate StageOutput StageAction(IStageRun run);

/// <summary>What a <c>kind = "…"</c> line in a pipeline file means.</summary>
public interface IStageKind
{
    string Name { get; }

    /// <summary>Whether the kind ingests, cleans or checks data, so that <c>quadrat check</c> runs it.</summary>
    bool PreparesData => false;

    /// <summary>Reads every setting and declares every input. Runs on each command, so it must be quick.</summary>
    StageAction Plan(IStagePlanner stage);
}
