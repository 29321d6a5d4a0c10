using Quadrat.Core.Problems;
using Quadrat.Core.Stages;
using Quadrat.Core.Tables;
using Quadrat.Workflow.Planning;
using Quadrat.Workflow.Storage;

namespace Quadrat.Workflow.Running;

/// <summary>A job's window on the store: the outputs of the jobs that it needs.</summary>
/// <param name="entries">By job name.</param>
public sealed class JobInputs(Job job, IReadOnlyDictionary<string, Entry> entries, Store store) : IStageRun
{
    public Job Job => job;

    public IReadOnlyDictionary<string, Entry> Entries => entries;

    public Store Store => store;

    public ulong Seed => job.Seed;

    public Work Work { get; init; } = Work.Serial;

    /// <summary>Whether the job has nothing to work on. A report goes on without its skipped stages.</summary>
    public bool IsSkipped => !job.IsReport && (ReadsSkippedStage || HasEmptyCondition);

    private bool ReadsSkippedStage => job.Needs.Any(need => entries[need.Name].Skipped);

    private bool HasEmptyCondition => job.Condition is { } condition && Stored(condition)?.Rows is 0 or null;

    public Table Read(TableInput input)
    {
        var declared = job.Tables.Find(table => table.Input == input)
            ?? throw new InvalidOperationException($"{job.Name} reads {input.Reference} without declaring it.");
        var whole = store.Read(entries[declared.Source.Name], input.Output) ?? throw NoSuchTable(declared);
        try
        {
            return input.View?.Invoke(whole) ?? whole;
        }
        catch (PipelineException mistake) when (!mistake.IsPlaced)
        {
            throw declared.Settings.Mistake(declared.Key, $"In table \"{input.Reference}\": {mistake.Message}");
        }
    }

    public Table Read(PieceInput piece, string output = StageOutput.Main) =>
        store.Read(entries[$"{job.StageName}#{piece.Name}"], output)
        ?? throw new InvalidOperationException($"Piece {piece.Name} of {job.Name} has no table \"{output}\".");

    internal StoredTable? Stored(DeclaredTable table) => entries[table.Source.Name].Find(table.Input.Output);

    private PipelineException NoSuchTable(DeclaredTable table)
    {
        var references = entries[table.Source.Name]
            .Tables.Select(stored => (table.Input with { Output = stored.Name }).Reference);
        return table.Settings.Mistake(
            table.Key,
            $"There is no table \"{table.Input.Reference}\". {Spelling.Suggest(table.Input.Reference, references)}"
        );
    }
}
