using Quadrat.Analyses.Projection.Summaries;
using Quadrat.Core.Problems;
using Quadrat.Core.Tables;

namespace Quadrat.Analyses.Projection.ShortForm;

/// <summary>
/// Whether and why partners pay. Scenarios are compared within each draw, so their shared uncertainty cancels.
/// <list type="bullet">
/// <item>benefit: a community's growth rate less that with no partners is positive;</item>
/// <item>complementarity, sampling, dilution: a mix's rate is above, equal to or below that of its best member alone;</item>
/// <item>portfolio: a mix's benefit is greater than it would be if all states shared their year effects.</item>
/// </list>
/// </summary>
internal sealed class DiversityMechanisms(SampleTable growthRates, string measure, double equalWithin)
{
    private readonly TableBuilder _table = new("rule", "mechanism", "scenario", "probability", "mean", "sd", "lower", "upper");

    public Table Compare(IEnumerable<PartnerCommunity> scenarios)
    {
        foreach (var underRule in scenarios.GroupBy(scenario => scenario.Rule.Word()))
        {
            Compare(underRule.Key, [.. underRule.Where(scenario => scenario.Partners.Count > 0)]);
        }

        return _table.Build();
    }

    private static double[] Less(IEnumerable<double> values, IEnumerable<double> others) =>
        [.. values.Zip(others, (a, b) => a - b)];

    private void Compare(string rule, List<PartnerCommunity> communities)
    {
        var singles = communities.FindAll(community => community.Partners.Count == 1);
        var mixes = communities.FindAll(community => community.Partners.Count > 1);
        var withoutPartners = growthRates[measure, rule, PartnerSettings.NoPartners];
        foreach (var community in communities)
        {
            Add(rule, "benefit", community.Name, Benefit(community, measure), gain => gain > 0);
        }

        Add(rule, "benefit", "worst", Less(Extreme(communities, Math.Min), withoutPartners), gain => gain > 0);
        foreach (var mix in mixes)
        {
            AgainstBestSingle(mix.Name, [mix], singles.FindAll(single => mix.Partners.Contains(single.Partners[0])));
            if (measure == ProjectionDraws.Stochastic)
            {
                // The margin keeps rounding from passing for an effect where year effects do not differ by state.
                var advantages = Less(Benefit(mix, measure), Benefit(mix, ProjectionDraws.Synchronous));
                Add(rule, "portfolio", mix.Name, advantages, gain => gain > 1e-6);
            }
        }

        if (mixes.Count > 1)
        {
            AgainstBestSingle("best", mixes, singles);
        }

        double[] Benefit(PartnerCommunity community, string by) =>
            Less(growthRates[by, rule, community.Name], growthRates[by, rule, PartnerSettings.NoPartners]);

        // The least or the greatest growth rate among some communities, draw by draw.
        IEnumerable<double> Extreme(List<PartnerCommunity> among, Func<double, double, double> pick) =>
            among
                .Select(scenario => growthRates[measure, rule, scenario.Name].AsEnumerable())
                .Aggregate((sofar, next) => sofar.Zip(next, pick));

        void AgainstBestSingle(string name, List<PartnerCommunity> mixed, List<PartnerCommunity> alone)
        {
            var gains = Less(Extreme(mixed, Math.Max), Extreme(alone, Math.Max));
            Add(rule, "complementarity", name, gains, gain => gain > equalWithin);
            Add(rule, "sampling", name, gains, gain => Math.Abs(gain) <= equalWithin);
            Add(rule, "dilution", name, gains, gain => gain < -equalWithin);
        }
    }

    private void Add(string rule, string mechanism, string scenario, double[] gains, Func<double, bool> holds)
    {
        var (mean, sd, _, lower, upper) = SampleTable.Summarise(gains);
        var probability = SampleTable.Share(gains, holds);
        _table.Add(rule, mechanism, scenario, probability, mean, sd, lower, upper);
    }
}
