using Quadrat.Core.Tables;

namespace Quadrat.Core.Stages;

/// <summary>What a running stage may use.</summary>
public interface IStageRun
{
    /// <summary>Derived from the pipeline's seed and the stage's name; a stage's pieces share it.</summary>
    ulong Seed { get; }

    Work Work { get; }

    Table Read(TableInput input);

    /// <summary>Loads a piece's table afresh each time, so that a stage can go through many in little memory.</summary>
    Table Read(PieceInput piece, string output = StageOutput.Main);
}
