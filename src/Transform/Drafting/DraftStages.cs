using Quadrat.Ingest.Drafting;
using Quadrat.Transform.VitalRates;

namespace Quadrat.Transform.Drafting;

/// <summary>Gathers a model's sections, under names that the pipeline does not use yet.</summary>
internal sealed class DraftStages
{
    private const string RecruitmentFit = "fit-recruitment";

    private static readonly string[] UsualNames =
    [
        "visits",
        "histories",
        "lives",
        "projection",
        "check-lambda",
        "fit-survival",
        "fit-growth",
        "fit-fate",
        "fit-reproduction",
        "fit-offspring",
        RecruitmentFit,
        "fit-recruit-size",
    ];

    private readonly CensusReading _census;
    private readonly string _suffix;

    public DraftStages(CensusReading census, IEnumerable<string> takenNames)
    {
        _census = census;
        var taken = takenNames.Select(Names.Simplify).ToHashSet();
        _suffix = Enumerable
            .InfiniteSequence(1, 1)
            .Select(number => number == 1 ? "" : $"-{number}")
            .First(suffix => !UsualNames.Any(name => taken.Contains(Names.Simplify(name + suffix))));

        // The projection draws from the years that every rate has.
        var shared = census.Censuses.Count(year => year.KnownFates > 0 && year.Offspring(census.Lives) > 0);
        YearsVary = shared >= SurvivalDoubts.FewestIntervals;
    }

    public List<DraftSection> Sections { get; } = [];

    /// <summary>Whether there are enough years to estimate how they differ.</summary>
    public bool YearsVary { get; }

    public string Lives => Name("lives");

    public string Projection => Name("projection");

    private string? Prefix => _suffix.Length == 0 ? null : Projection;

    public string Name(string usual) => usual + _suffix;

    public string ResultKey(string key) => Prefix is null ? key : $"{Prefix}.{key}";

    public void Add(DraftSection section) => Sections.Add(section);

    /// <summary>Adds a fit to the table of lives, with an effect for each year if years vary, and returns its name.</summary>
    /// <param name="yearSd">The prior's mean for the spread of years. A few years alone cannot rule out an absurd one.</param>
    public string AddFit(string usual, string comment, string family, string formula, double yearSd = 0.5, string? second = null)
    {
        var first = YearsVary ? $"{formula} + (1 | year)" : formula;
        var fit = DraftSection
            .Stage(Name(usual), "fit", comment)
            .Add("data", usual == RecruitmentFit ? $"{Lives}.recruitment" : Lives)
            .Add("family", family)
            .Add("formula", second is null ? first : new List<string> { first, second })
            .Add("priors", YearsVary ? DraftSection.Inline(("sd", $"exponential({double.Parse($"{1 / yearSd:G2}")})")) : null);
        Add(fit);
        return Name(usual);
    }

    /// <summary>Adds the fit that ties recruits to the offspring of the census before, and returns its name.</summary>
    public string AddRecruitmentFit(string terms)
    {
        var comment = _census.Lives.Columns.Offspring is { } offspring
            ? $"Recruits for each unit of {offspring} at the census before. It assumes no seed bank and no immigrants."
            : "No column counts offspring, so recruits are set against the parents' total size or number.";
        return AddFit(RecruitmentFit, comment, "poisson", $"recruits ~ {terms} + offset(log(offspring))", yearSd: 1);
    }

    public DraftSection AddProjection()
    {
        var projection = DraftSection.Stage(Projection, "projection", "The life cycle: its states, and a year's transitions.");
        Add(projection.Add("prefix", Prefix));
        return projection;
    }

    public DraftSection AddPart(string part, bool isInList = false)
    {
        var heading = $"[stage.{Projection}.{part}]";
        var section = new DraftSection(isInList ? $"[{heading}]" : heading);
        Add(section);
        return section;
    }

    public DraftSection AddTransition() => AddPart("transitions", isInList: true);
}
