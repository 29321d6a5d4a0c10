using Quadrat.Core.Configuration;

namespace Quadrat.Core.Stages;

/// <summary>Declares what a stage, or a piece of one, reads. Only declared inputs are in its cache key.</summary>
public interface IInputPlanner
{
    /// <summary>
    /// Declares a table by its reference: <c>stage</c> for a stage's main table or <c>stage.table</c> for another.
    /// An unknown stage is reported at <paramref name="key"/> of <paramref name="settings"/>.
    /// </summary>
    TableInput Table(string reference, Settings settings, string key, TableView? view = null);

    /// <summary>Declares a file by name and content.</summary>
    InputFile Use(InputFile file);

    /// <summary>The same for a file that informs only warnings, such as an earlier release. It is no source of data.</summary>
    InputFile Consult(InputFile file) => Use(file);

    /// <summary>Puts anything else that decides the output into the key; <c>status</c> shows the label.</summary>
    void DependOn(string label, string value);
}

/// <summary>A stage as its pipeline file gives it, after defaults, placeholders and the profile are applied.</summary>
public interface IStagePlanner : IInputPlanner
{
    string Pipeline { get; }

    string Name { get; }

    Settings Settings { get; }

    /// <summary>The kind of every stage in the pipeline, by stage name.</summary>
    IReadOnlyDictionary<string, string> StageKinds { get; }

    /// <summary>Every file under <c>data/raw/&lt;pipeline&gt;/</c> in name order. None is an input until it is used.</summary>
    IReadOnlyList<InputFile> RawFiles { get; }

    /// <summary>
    /// A file under <c>pipelines/&lt;pipeline&gt;/</c>, already declared as an input. A path that is absent
    /// or leaves the folder is reported at the key and gives null.
    /// </summary>
    InputFile? PipelineFile(string name, Settings settings, string key);

    /// <summary>The same for a file that need not exist; its arrival reruns the stage.</summary>
    InputFile? OptionalPipelineFile(string name);

    /// <summary>
    /// Declares a part of the work that is cached, scheduled and sent to a cluster by itself: one file, or one batch of
    /// replicates. Its key holds the stage's settings, its own name and its own inputs.
    /// </summary>
    PieceInput Piece(string name, Func<IInputPlanner, StageAction> plan);

    /// <summary>
    /// Declares a test of prepared data that runs with the data checks, so that its failure comes before any fitting.
    /// It fails by throwing.
    /// </summary>
    void Precheck(Func<IInputPlanner, Action<IStageRun>> plan);

    /// <summary>Another stage's settings, which become part of this one's key; null if there is no such stage.</summary>
    Settings? SettingsOf(string stage);

    /// <summary>
    /// Declares tables that the stage gives, with <see cref="StageOutput.Main"/> for its main one, so that every reference to
    /// the stage is checked before anything runs. Calls add up; results and findings need none. Declare a table that only some
    /// data bring about, but not one that the settings rule out. A kind that never calls this is checked only as it is read.
    /// </summary>
    void Gives(params IEnumerable<string> tables) { }

    /// <summary>Declares the table that a required key of the stage names.</summary>
    TableInput TableAt(string key, TableView? view = null) => Table(Settings.Text(key), Settings, key, view);
}
