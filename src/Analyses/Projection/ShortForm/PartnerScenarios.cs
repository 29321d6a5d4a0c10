using Quadrat.Analyses.Projection.LifeCycles;
using Quadrat.Core.Problems;
using Quadrat.Statistics.Expressions;

namespace Quadrat.Analyses.Projection.ShortForm;

/// <summary>Turnover among partners as rates, and each community of partners as a scenario that replaces them.</summary>
internal sealed class PartnerScenarios
{
    /// <summary>
    /// A factor of 1 on the chance of any partner, which carries its elasticity. Vacancy takes up the difference.
    /// </summary>
    public const string Occupancy = "occupancy";

    /// <summary>Starts the name of the fitted chance of each next state.</summary>
    public const string TurnoverPrefix = ".turnover to ";

    private readonly PartnerSettings _partners;
    private readonly IReadOnlyDictionary<string, Rate> _rates;
    private readonly List<Expression> _turnover = [];

    public PartnerScenarios(PartnerSettings partners, VitalRateReader reader, IReadOnlyDictionary<string, Rate> rates)
    {
        _partners = partners;
        _rates = rates;
        var fit = reader.ReadFit(partners.Turnover, FitRole.Any, describesPlants: true);
        var occupancy = reader.Add(Occupancy, new ExpressionRate(1, partners.Turnover));
        foreach (var state in partners.States)
        {
            var chance = reader.Add(TurnoverPrefix + state, fit with { Category = state, MayLackCategory = true });
            reader.Shown.Add(new ShownRate(chance.Name, chance.Name, IsCurve: true));
            reader.Add(ChanceOf(state).Name, new ExpressionRate(chance, partners.Turnover));
            _turnover.Add(occupancy * chance);
        }
    }

    /// <summary>The chance of a next state, which each scenario sets.</summary>
    public static Variable ChanceOf(string state) => new($".chance of {state}");

    /// <param name="fecundityFactors">With survival and growth, the rates through which partners may act.</param>
    public ScenarioSet Expand(IEnumerable<string> fecundityFactors)
    {
        (string Label, string Rate)[] parts =
        [
            (ShortLifeCycle.Survival, ShortLifeCycle.Survival),
            (ShortLifeCycle.Growth, ShortLifeCycle.NextSize),
            .. fecundityFactors.Select(factor => (factor, factor)),
        ];
        Cause[] causes = [.. parts.Where(part => _rates[part.Rate] is FitRate).Select(part => AsIfVacant(part.Label, part.Rate))];
        var distinct = new Dictionary<(string, AbsenceRule), RateScenario>();
        var rows = new List<(string[] Keys, RateScenario Scenario)>();
        foreach (var community in _partners.Communities)
        {
            var identity = (community.Name, community.SimplestRule(_partners.States.Count - 1));
            distinct.TryAdd(identity, ScenarioOf(community, causes));
            rows.Add(([community.Rule.Word(), community.Name], distinct[identity]));
        }

        // The communities under the first rule get every analysis. The last of them has all the partners, as observed.
        var firstRule = _partners.Communities[0].Rule.Word();
        var analysed = rows.Where(row => row.Keys[0] == firstRule).Select(row => row.Scenario).ToList();
        return new ScenarioSet(analysed, Baseline: analysed[^1], KeyColumns: ["rule", "scenario"], rows);
    }

    private RateScenario ScenarioOf(PartnerCommunity community, Cause[] causes)
    {
        var states = _partners.States;
        var chances = new Dictionary<string, Rate>();
        Expression vacancy = 1;
        foreach (var partner in community.Partners)
        {
            var chance = ChanceOf(states[partner]);
            chances[chance.Name] = new ExpressionRate(community.ChanceOf(partner, _turnover), _partners.Turnover);
            vacancy -= chance;
        }

        chances[ChanceOf(states[0]).Name] = new ExpressionRate(vacancy, _partners.Turnover);
        var absent = states.Skip(1).Except(community.Partners.Select(partner => states[partner]));
        return new RateScenario(community.Name)
        {
            Rates = chances,
            AbsentStates = absent.ToDictionary(state => state, _ => states[0]),
            Causes = community.Partners.Count > 0 ? causes : [],
        };
    }

    /// <summary>
    /// Where every state has vacancy's rates, λ is that of no partners. So that is what undoes a partner's effect.
    /// </summary>
    private Cause AsIfVacant(string label, string name)
    {
        var fit = (FitRate)_rates[name];
        var vacancy = fit.SameAs.GetValueOrDefault(_partners.States[0], _partners.States[0]);
        var neutral = fit with { SameAs = _partners.States.Distinct().ToDictionary(state => state, _ => vacancy) };
        return new Cause(label, Undo);

        RateScenario Undo(RateScenario scenario)
        {
            var rates = new Dictionary<string, Rate>(scenario.Rates);
            rates[name] = neutral;
            return scenario with { Rates = rates };
        }
    }
}
