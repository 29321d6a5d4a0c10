using Quadrat.Core.Stages;
using Quadrat.Core.Tables;

namespace Quadrat.Ingest.Corrections;

/// <summary>What came of the corrections in some files, as tables that a piece of a stage can store.</summary>
/// <param name="Unmatched">The cells that a correction named, but that do not hold its old value.</param>
/// <param name="Proposals">A correction for the user to finish, for each bad cell.</param>
internal sealed record CorrectionRecords(Table Applied, Table Unmatched, Table Proposals)
{
    public const string AppliedTable = "corrections";
    public const string LineInTable = "correction_line";

    private const string UnmatchedTable = "unmatched";

    public static CorrectionRecords None { get; } =
        new(NewApplied().Build(), NewUnmatched().Build(), ProposedCorrections.NewTable().Build());

    public static TableBuilder NewApplied() => new("file", "line", "row", "column", "old", "new", "reason", LineInTable);

    public static TableBuilder NewUnmatched() => new(LineInTable, "holds");

    public static CorrectionRecords Stack(IReadOnlyList<CorrectionRecords> parts) =>
        parts.Count == 0
            ? None
            : new(
                Table.Stack([.. parts.Select(part => part.Applied)]),
                Table.Stack([.. parts.Select(part => part.Unmatched)]),
                Table.Stack([.. parts.Select(part => part.Proposals)])
            );

    public static CorrectionRecords Of(IStageRun run, PieceInput piece) =>
        new(run.Read(piece, AppliedTable), run.Read(piece, UnmatchedTable), run.Read(piece, ProposedCorrections.TableName));

    public StageOutput AddTo(StageOutput piece) =>
        piece.Add(AppliedTable, Applied).Add(UnmatchedTable, Unmatched).Add(ProposedCorrections.TableName, Proposals);
}
