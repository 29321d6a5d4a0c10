namespace Quadrat.Transform.VitalRates;

/// <summary>Reasons why a census may give the wrong recruitment. Each gives a message, or null where all is well.</summary>
internal sealed class RecruitmentDoubts(Lives lives, IReadOnlyList<CensusTotals> censuses)
{
    /// <summary>The share of blank counts of offspring above which they are unlikely to be mere omissions.</summary>
    public const double NotableBlankShare = 0.2;

    private const int FewestRecruits = 10;

    private readonly List<LifeYear> _recruits = [.. censuses.SelectMany(census => census.Recruits)];

    public double RecruitsPerIndividual => (double)_recruits.Count / censuses.Sum(census => census.Parents.Count);

    /// <summary>The share of measured individuals with no count of offspring, at the censuses where any has one.</summary>
    public double BlankShare
    {
        get
        {
            var counted = censuses.Where(census => census.Years.Exists(year => !double.IsNaN(year.Offspring)));
            var measured = counted.SelectMany(census => census.Years).Where(year => year.Evidence == Evidence.Measured).ToList();
            return measured.Count(year => double.IsNaN(year.Offspring)) / Math.Max(1.0, measured.Count);
        }
    }

    public string? FewRecruits() =>
        _recruits.Count < FewestRecruits
            ? $"The census shows {_recruits.Count} recruits. If new individuals were not searched for, a growth rate from these "
                + "rates alone is too low."
            : null;

    public string? NoOffspring() =>
        lives.Columns.Offspring is null && _recruits.Count > 0
            ? "No column counts offspring, so nothing shows which individuals the recruits came from. They are shared among all "
                + (lives.Rules.Scale == SizeScale.Log ? "in proportion to size" : "alike")
                + ", which gives the right λ only if the population is near its stable structure."
            : null;

    public string? BlankOffspring() =>
        lives.Rules.BlankOffspringAreZero is null && BlankShare > NotableBlankShare
            ? $"{lives.Columns.Offspring} is blank for {100 * BlankShare:0}% of measured individuals, which were taken as not "
                + "counted. Set blank_offspring to \"zero\" or \"unknown\"."
            : null;

    public string? RecruitsWithoutParents()
    {
        var orphans = censuses.Where(census => census.Offspring(lives) == 0).Sum(census => census.Recruits.Count);
        return orphans > Math.Max(2, 0.1 * _recruits.Count)
            ? $"{orphans:N0} of {_recruits.Count:N0} recruits follow a census with no offspring, and are left out. "
                + "They may come from a seed bank, which the life cycle then needs as a state."
            : null;
    }

    public string? LargeRecruits()
    {
        var residents = lives.Years.Where(year => year.Arrival == Arrival.Resident && !double.IsNaN(year.Size));
        var sizes = residents.Select(year => year.Size).Order().ToList();
        if (sizes.Count == 0 || lives.Columns.Recruit is not null || lives.Rules.LargestRecruit is not null)
        {
            return null;
        }

        var large = _recruits.Count(recruit => recruit.Size > sizes[sizes.Count / 2]);
        return large > Math.Max(3, 0.15 * _recruits.Count)
            ? $"{large:N0} of {_recruits.Count:N0} recruits are larger than the median resident. If they are immigrants or were "
                + "marked late, counting them raises λ. Set largest_recruit, or name a column in recruit."
            : null;
    }

    /// <summary>Newborns do not breed as residents do, so newcomers that do are more likely adults.</summary>
    public string? BreedingRecruits()
    {
        var residents = lives.Years.Where(year => year.Arrival == Arrival.Resident && year.Offspring >= 0).ToList();
        var recruits = _recruits.FindAll(recruit => recruit.Offspring >= 0);
        if (lives.Columns is not { Size: null, Recruit: null } || residents.Count == 0 || recruits.Count < FewestRecruits)
        {
            return null;
        }

        var ratio = recruits.Average(recruit => recruit.Offspring) / residents.Average(resident => resident.Offspring);
        return ratio > 0.25
            ? $"Recruits have {100 * ratio:0}% as many offspring as residents. If they are immigrants or were marked late, "
                + "counting them raises λ. Name a column in recruit."
            : null;
    }

    public string? OddRecruitment()
    {
        var judged = censuses.Where(census => census.Parents.Count > 0).OrderBy(census => census.RecruitsPerIndividual).ToList();
        if (judged is not [.., var second, var most] || most.Recruits.Count < 2 * FewestRecruits)
        {
            return null;
        }

        return most.RecruitsPerIndividual > Math.Max(0.2, 3 * second.RecruitsPerIndividual)
            ? $"There are {most.RecruitsPerIndividual:0.00} recruits for each individual after {most.Time}, and at most "
                + $"{second.RecruitsPerIndividual:0.00} in other years. Name the site if a plot was added then."
            : null;
    }
}
