using Quadrat.Core.Configuration;
using Quadrat.Core.Problems;

namespace Quadrat.Transform.VitalRates;

/// <summary>
/// A feature of a census that can make λ wrong while every fit looks healthy. It marks what follows as unreliable until the
/// pipeline mends or accepts it.
/// </summary>
internal sealed record Doubt(string Name, Func<SurvivalDoubts, RecruitmentDoubts, string?> Find)
{
    private static readonly Doubt[] All =
    [
        new("few_censuses", (survival, _) => survival.FewCensuses()),
        new("not_yearly", (survival, _) => survival.NotYearly()),
        new("repeated_rows", (survival, _) => survival.RepeatedRows()),
        new("unnamed_rows", (survival, _) => survival.UnnamedRows()),
        new("often_missed", (survival, _) => survival.OftenMissed()),
        new("vanished", (survival, _) => survival.Vanished()),
        new("empty_sites", (survival, _) => survival.EmptySites()),
        new("odd_survival", (survival, _) => survival.OddSurvival()),
        new("measured_dead", (survival, _) => survival.MeasuredDead()),
        new("immortal_stage", (survival, _) => survival.ImmortalStage()),
        new("few_recruits", (_, recruitment) => recruitment.FewRecruits()),
        new("no_offspring", (_, recruitment) => recruitment.NoOffspring()),
        new("blank_offspring", (_, recruitment) => recruitment.BlankOffspring()),
        new("no_parents", (_, recruitment) => recruitment.RecruitsWithoutParents()),
        new("adult_recruits", (_, recruitment) => recruitment.LargeRecruits() ?? recruitment.BreedingRecruits()),
        new("odd_recruitment", (_, recruitment) => recruitment.OddRecruitment()),
    ];

    public static IReadOnlyList<string> ReadAccepted(Settings settings)
    {
        var accepted = settings.Texts("accept");
        var names = All.Select(doubt => doubt.Name).ToList();
        foreach (var unknown in accepted.Except(names))
        {
            settings.Reject("accept", $"\"{unknown}\" is not known. {Spelling.Suggest(unknown, names)}");
        }

        return accepted;
    }

    public static IEnumerable<Finding> Findings(
        SurvivalDoubts survival,
        RecruitmentDoubts recruitment,
        IReadOnlyList<string> accepted
    )
    {
        foreach (var doubt in All)
        {
            if (doubt.Find(survival, recruitment) is { } message)
            {
                var rule = doubt.Name.Replace('_', ' ');
                yield return accepted.Contains(doubt.Name)
                    ? new Finding(Severity.Note, rule, message)
                    : new Finding(Severity.Unreliable, rule, $"{message} To go on as it is, add accept = [\"{doubt.Name}\"].");
            }
        }
    }
}
