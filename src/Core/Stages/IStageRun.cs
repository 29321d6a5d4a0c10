using Quadrat.Core.Problems;
using Quadrat.Core.Tables;

namespace Quadrat.Core.Stages;

/// <summary>What a running stage may use.</summary>
public interface IStageRun
{
    /// <summary>Derived from the pipeline's seed and the stage's name; a stage's pieces share it.</summary>
    ulong Seed { get; }

    Work Work { get; }

    Table Read(TableInput input);

    /// <summary>
    /// Loads a piece's table afresh each time, so that a stage can go through many in little memory. A piece's results and
    /// findings count only if its stage reads and repeats them; both tables can always be read, if perhaps empty.
    /// </summary>
    Table Read(PieceInput piece, string output = StageOutput.Main);

    IReadOnlyList<Finding> FindingsOf(PieceInput piece) => Finding.FromTable(Read(piece, StageOutput.FindingsTable));
}
