namespace Quadrat.Ingest.Cells;

/// <summary>A cell that can be read in only one way.</summary>
internal sealed record Witness(string Text, int Line);

/// <summary>
/// Which of two habits a file follows: decimal point or comma, day or month first. Cells that can be read only one way vote, and
/// the others follow the majority so far. If the final majority would have read any cell otherwise, the file is read again.
/// </summary>
/// <param name="settled">The habit, if a setting or an earlier reading gives it.</param>
internal sealed class Convention(bool? settled)
{
    /// <summary>So many votes may be no more than slips of the hand.</summary>
    private const int FewVotes = 2;

    /// <summary>Three cells such as 1.234 outweigh a single 4,5.</summary>
    private const double WeightOfLeaning = 0.4;

    private readonly Tally _for = new();
    private readonly Tally _against = new();
    private bool _wasUndecided;
    private bool _isProved;

    /// <summary>The line being read, by which a witness is placed.</summary>
    public int Line { get; set; }

    public bool IsSettled => settled is not null;

    public bool? Verdict => settled ?? (_for.Votes + _against.Votes == 0 ? null : Weight(_for) > Weight(_against));

    public bool NeedsSecondReading => settled is null && Verdict is { } verdict && (_wasUndecided || Of(!verdict).WasUsed);

    /// <summary>
    /// The cells that the verdict alone decides: without it they would have been read otherwise, or not at all.
    /// </summary>
    public long Dependents => Verdict is { } verdict ? Of(verdict).Dependents : 0;

    /// <summary>Counts a cell that follows one habit beyond doubt; false if the file is known to follow the other.</summary>
    public bool Admits(bool habit, ReadOnlySpan<char> text)
    {
        var tally = Of(habit);
        tally.Votes++;
        if (tally.Votes <= FewVotes)
        {
            tally.Witnesses.Add(new Witness(new string(text), Line));
        }

        tally.WasUsed = true;
        return settled is null || settled == habit;
    }

    /// <summary>Counts a cell that could follow either habit, but is likelier under this one.</summary>
    public void Lean(bool habit)
    {
        Of(habit).Leanings++;
        CountDependent(habit);
    }

    /// <summary>
    /// Counts a cell that needs the file's evidence, unless the verdict is the habit that it would follow anyway.
    /// </summary>
    public void CountDependent(bool? usual)
    {
        _for.Dependents += usual == true ? 0 : 1;
        _against.Dependents += usual == false ? 0 : 1;
    }

    /// <summary>Records a cell that no slip could have made, such as 1.234,5, after which only votes count.</summary>
    public void Prove() => _isProved = true;

    /// <summary>The habit for a cell that could follow either; <paramref name="usual"/> holds until a cell has voted.</summary>
    public bool? Choose(bool? usual)
    {
        var habit = Verdict ?? usual;
        if (habit is { } chosen)
        {
            Of(chosen).WasUsed = true;
        }

        _wasUndecided |= habit is null;
        return habit;
    }

    /// <summary>The first cells that voted for the verdict, if too few did to trust it; otherwise none.</summary>
    /// <param name="mostDependentsAVote">How many undecided cells one vote can be trusted to decide.</param>
    public IReadOnlyList<Witness> WeakEvidence(int mostDependentsAVote)
    {
        if (settled is not null || _isProved || Dependents == 0 || Verdict is not { } verdict)
        {
            return [];
        }

        var lead = Of(verdict).Votes - Of(!verdict).Votes;
        return lead <= FewVotes || lead * mostDependentsAVote < Dependents ? Of(verdict).Witnesses : [];
    }

    public long VotesFor(bool habit) => Of(habit).Votes;

    private Tally Of(bool habit) => habit ? _for : _against;

    private double Weight(Tally tally) => tally.Votes + (_isProved ? 0 : WeightOfLeaning * tally.Leanings);

    /// <summary>What a file's cells say for one habit.</summary>
    private sealed class Tally
    {
        public long Votes { get; set; }

        public long Leanings { get; set; }

        public long Dependents { get; set; }

        public bool WasUsed { get; set; }

        public List<Witness> Witnesses { get; } = [];
    }
}
