namespace Quadrat.Ingest.Cells;

/// <summary>
/// Which of two habits a file follows: decimal point or comma, day or month first. Cells that can be read only one way vote, and
/// the others follow the majority so far. If the final majority would have read any cell otherwise, the file is read again.
/// </summary>
internal sealed class Convention(bool? settled)
{
    private readonly long[] _votes = new long[2];
    private readonly bool[] _wasUsed = new bool[2];
    private bool _wasUndecided;

    public bool IsSettled => settled is not null;

    public bool? Verdict => settled ?? (_votes[0] + _votes[1] == 0 ? null : _votes[1] > _votes[0]);

    public bool NeedsSecondReading => settled is null && Verdict is { } verdict && (_wasUndecided || _wasUsed[verdict ? 0 : 1]);

    /// <summary>Counts a cell that follows one habit beyond doubt; false if the file is known to follow the other.</summary>
    public bool Admits(bool habit)
    {
        _votes[habit ? 1 : 0]++;
        _wasUsed[habit ? 1 : 0] = true;
        return settled is null || settled == habit;
    }

    /// <summary>The habit for a cell that could follow either; <paramref name="usual"/> holds until a cell has voted.</summary>
    public bool? Choose(bool? usual)
    {
        var habit = Verdict ?? usual;
        if (habit is null)
        {
            _wasUndecided = true;
        }
        else
        {
            _wasUsed[habit.Value ? 1 : 0] = true;
        }

        return habit;
    }
}
