namespace Quadrat.Core.Stages;

/// <summary>A stage's work: a pure function of the inputs that it declared, its settings and its seed.</summary>
public delegate StageOutput StageAction(IStageRun run);

/// <summary>What a <c>kind = "…"</c> line in a pipeline file means.</summary>
public interface IStageKind
{
    string Name { get; }

    /// <summary>Whether the kind ingests, cleans or checks data, so that <c>quadrat check</c> runs it.</summary>
    bool PreparesData => false;

    /// <summary>
    /// Settings that name a table whose name appears nowhere in the output. The key holds that table's content alone,
    /// so renaming the stage that makes it reruns nothing.
    /// </summary>
    IReadOnlyList<string> TablesKnownByContent => [];

    /// <summary>
    /// The standard spelling of a setting's text. The stage and its key see only this, so equivalent texts share an output.
    /// </summary>
    string Respell(string key, string text) => text;

    /// <summary>Reads every setting and declares every input. Runs on each command, so it must be quick.</summary>
    StageAction Plan(IStagePlanner stage);
}
