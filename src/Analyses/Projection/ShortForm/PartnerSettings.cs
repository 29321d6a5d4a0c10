using Quadrat.Analyses.Projection.LifeCycles;
using Quadrat.Core.Configuration;
using Quadrat.Core.Problems;

namespace Quadrat.Analyses.Projection.ShortForm;

/// <summary>The optional partner states, and the communities of them to compare.</summary>
internal sealed class PartnerSettings
{
    public const string NoPartners = "none";
    public const string AllPartners = "all";

    // Beyond this, the 2ⁿ subsets are too many to compute or to read unless the user picks among them.
    private const int MostForEverySubset = 5;

    public PartnerSettings(Settings stage)
    {
        var section = stage.Section("partners");
        Column = section.Text("column");
        States = [section.Text("vacant"), .. section.Texts("names")];
        if (States.Count < 2 || States.Distinct().Count() < States.Count)
        {
            section.Reject("names", "List each partner once, without the vacant state, such as [\"ant\", \"wasp\"].");
        }

        Turnover = new Place(section, "turnover");
        if (stage.Has("scenarios"))
        {
            stage.Reject("scenarios", "With partners, the scenarios are their communities. Put others in a second projection.");
        }

        EqualWithin = section.Number("equal_within", 0.001, min: 0);
        var communities = ReadCommunities(section).ToList();
        var byName = communities.GroupBy(community => community.Name);
        if (byName.FirstOrDefault(alike => alike.Count() > 1)?.Key is { } repeated)
        {
            section.Reject(
                section.Has("mixes") ? "mixes" : "names",
                $"Two scenarios would be called \"{repeated}\". Rename one."
            );
        }

        Communities = [.. Rules(stage).SelectMany(rule => communities.Select(community => community with { Rule = rule }))];
    }

    public string Column { get; }

    /// <summary>Vacancy, then each partner.</summary>
    public IReadOnlyList<string> States { get; }

    public Place Turnover { get; }

    /// <summary>The largest difference in growth rate that counts as none.</summary>
    public double EqualWithin { get; }

    /// <summary>Under each rule in turn: no partners, each one alone, the mixes, and all.</summary>
    public IReadOnlyList<PartnerCommunity> Communities { get; }

    private static List<AbsenceRule> Rules(Settings section)
    {
        var known = Enum.GetValues<AbsenceRule>().ToDictionary(rule => rule.Word());
        var names = section.Texts("rules");
        foreach (var unknown in names.Except(known.Keys))
        {
            section.Reject("rules", $"\"{unknown}\" is not a rule. {Spelling.Suggest(unknown, known.Keys)}");
        }

        return [.. names.Intersect(known.Keys).Select(name => known[name]).DefaultIfEmpty(AbsenceRule.Release)];
    }

    private IEnumerable<PartnerCommunity> ReadCommunities(Settings section)
    {
        int[] partners = [.. Enumerable.Range(1, States.Count - 1)];
        var singles = partners.Length > 1 ? partners.Select(partner => new PartnerCommunity(States[partner], [partner])) : [];
        var mixes =
            section.Has("mixes") ? NamedMixes(section.Section("mixes"))
            : partners.Length <= MostForEverySubset ? EveryMix(partners)
            : [];
        return [new PartnerCommunity(NoPartners, []), .. singles, .. mixes, new PartnerCommunity(AllPartners, partners)];
    }

    /// <summary>Each subset of the partners is a number whose bits say which of them it holds.</summary>
    private IEnumerable<PartnerCommunity> EveryMix(int[] partners) =>
        Enumerable
            .Range(0, 1 << partners.Length)
            .Select(bits => partners.Where(partner => (bits >> (partner - 1) & 1) == 1).ToArray())
            .Where(mix => mix.Length > 1 && mix.Length < partners.Length)
            .OrderBy(mix => mix.Length)
            .Select(mix => new PartnerCommunity(string.Join('_', mix.Select(partner => States[partner])), mix));

    private IEnumerable<PartnerCommunity> NamedMixes(Settings mixes)
    {
        foreach (var name in mixes.Keys)
        {
            var members = mixes.Texts(name);
            int[] mix = [.. Enumerable.Range(1, States.Count - 1).Where(partner => members.Contains(States[partner]))];
            if (mix.Length < Math.Max(2, members.Count))
            {
                mixes.Reject(name, $"A mix lists two or more of these, once each: {string.Join(", ", States.Skip(1))}.");
            }

            yield return new PartnerCommunity(name, mix);
        }
    }
}
