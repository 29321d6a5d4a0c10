using Quadrat.Statistics.Expressions;

namespace Quadrat.Analyses.Projection.ShortForm;

/// <summary>Where the plants of an absent partner go.</summary>
internal enum AbsenceRule
{
    /// <summary>To the remaining partners, in proportion.</summary>
    Release,

    /// <summary>To vacancy.</summary>
    Frequency,

    /// <summary>Occupied plants are split evenly among the partners present.</summary>
    Equal,
}

/// <summary>A community of partners under one rule.</summary>
/// <param name="Partners">The states present besides vacancy, counted from 1.</param>
internal sealed record PartnerCommunity(string Name, IReadOnlyList<int> Partners, AbsenceRule Rule = AbsenceRule.Release)
{
    /// <summary>
    /// The rule, or <see cref="AbsenceRule.Release"/> where it makes no difference, so that the two run as one.
    /// </summary>
    public AbsenceRule SimplestRule(int allPartners)
    {
        var isAsRelease = Rule switch
        {
            AbsenceRule.Equal => Partners.Count <= 1,
            _ => Partners.Count == 0 || Partners.Count == allPartners,
        };
        return isAsRelease ? AbsenceRule.Release : Rule;
    }

    /// <summary>The chance of having a partner of this community next year.</summary>
    /// <param name="turnover">The chance of each state with every partner present.</param>
    public Expression ChanceOf(int partner, IReadOnlyList<Expression> turnover)
    {
        var occupied = turnover.Skip(1).Aggregate((sum, chance) => sum + chance);
        var present = Partners.Select(other => turnover[other]).Aggregate((sum, chance) => sum + chance);
        var even = occupied / Partners.Count;

        // Where none of the partners present has any chance, there are no proportions to keep.
        var inProportion = Expression.IfElse(present, turnover[partner] * (occupied / present), even);
        return Rule switch
        {
            AbsenceRule.Frequency => turnover[partner],
            AbsenceRule.Release when Partners.Count == turnover.Count - 1 => turnover[partner],
            AbsenceRule.Release when Partners.Count > 1 => inProportion,
            _ => even,
        };
    }
}
