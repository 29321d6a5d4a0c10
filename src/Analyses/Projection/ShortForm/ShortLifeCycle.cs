using Quadrat.Analyses.Projection.Configuration;
using Quadrat.Analyses.Projection.LifeCycles;
using Quadrat.Core.Configuration;
using Quadrat.Core.Problems;
using Quadrat.Statistics.Expressions;

namespace Quadrat.Analyses.Projection.ShortForm;

/// <summary>
/// Expands <c>growth</c>, <c>survival</c>, <c>fecundity</c>, <c>seed_banks</c> and <c>partners</c> into states, transitions and
/// scenarios. Plants have a state for each partner, and each seed bank is a state without size.
/// </summary>
internal sealed class ShortLifeCycle
{
    public const string Growth = "growth";
    public const string GrowthSpread = "growth_spread";
    public const string NextSize = ".next_size";
    public const string Survival = "survival";

    private static readonly Variable Size = new(LifeCycle.Size);

    private readonly Settings _settings;
    private readonly RateReader _reader;
    private readonly VitalRateReader _rates;

    public ShortLifeCycle(Settings settings, IReadOnlyDictionary<string, string> stageKinds)
    {
        _settings = settings;
        _reader = new RateReader(stageKinds, []);
        Partners = settings.Has("partners") ? new PartnerSettings(settings) : null;
        Plants = Partners?.States ?? ["plant"];
        _rates = new VitalRateReader(_reader, Plants);

        var survival = _rates.Add(Survival, At(Survival), FitRole.Probability, describesPlants: true);
        var growth = ReadGrowth();
        var reproduction = new Reproduction(settings, _rates, Plants);
        Banks = reproduction.Banks;
        var partners = Partners is null ? null : new PartnerScenarios(Partners, _rates, _reader.Rates);
        var survivals =
            from origin in Plants
            from to in Plants
            let chance = partners is null ? survival : survival * PartnerScenarios.ChanceOf(to)
            select new Transition(origin, to, TransitionKind.Survive, chance, At(Survival)) { Size = growth };

        string[] elastic = [Survival, Growth, GrowthSpread, .. reproduction.ElasticRates];
        var scenarios = partners?.Expand(reproduction.Factors) ?? ReadScenarios();
        LifeCycle = new LifeCycle(settings, States(), _reader.Rates, [.. survivals, .. reproduction.Transitions], scenarios)
        {
            StateColumn = Partners is null ? null : (Partners.Column, new Place(settings.Section("partners"), "column")),
            Covariates = _reader.ReadCovariates(settings),
            ElasticRates = partners is null ? elastic : [.. elastic, PartnerScenarios.Occupancy],
            ShownRates = _rates.Shown,
        };
    }

    public LifeCycle LifeCycle { get; }

    public PartnerSettings? Partners { get; }

    /// <summary>The states of plants, vacancy first.</summary>
    public IReadOnlyList<string> Plants { get; }

    /// <summary>The states of seeds, youngest first.</summary>
    public IReadOnlyList<string> Banks { get; }

    private Place At(string key) => new(_settings, key);

    private List<State> States()
    {
        var sizes = LifeCycleReader.ReadSizes(_settings, _settings);
        return
        [
            .. Plants.Select(name => new State(name, At(Survival), sizes)),
            .. Banks.Select(name => new State(name, At("seed_banks"), IsCounted: false)),
        ];
    }

    private ScenarioSet ReadScenarios()
    {
        var replaceable = _reader.Rates.Keys.Where(name => !name.StartsWith('.')).ToList();
        var set = ScenarioReader.Read(_settings, _reader, replaceable, PartnerSettings.AllPartners);
        var rule = AbsenceRule.Release.Word();
        return set with
        {
            KeyColumns = ["rule", "scenario"],
            Rows = [.. set.Rows.Select(row => (new[] { rule, row.Keys[0] }, row.Scenario))],
        };
    }

    /// <summary>
    /// Two factors of 1 carry growth's elasticities. One scales the expected gain, which unlike size itself does not depend on
    /// the unit of a logged measurement, and the other the spread about it.
    /// </summary>
    private SizeOnArrival ReadGrowth()
    {
        var place = At(Growth);
        var gainFactor = _rates.Add(Growth, new ExpressionRate(1, place));
        var spreadFactor = _rates.Add(GrowthSpread, new ExpressionRate(1, place));
        _rates.Shown.Add(new ShownRate(Growth, NextSize, IsNextSize: true, IsCurve: true));
        if (VitalRateReader.Constants(place) is { } line)
        {
            var mean = _rates.Add(NextSize, new ExpressionRate(line.Number("intercept") + line.Number("slope") * Size, place));
            return VitalRateReader.Normal(Size + gainFactor * (mean - Size), spreadFactor * line.Number("sd", min: 1e-9), place);
        }

        // Named in a size, a fit is its whole distribution. By way of another rate, it is its mean.
        var next = _rates.Add(NextSize, _rates.ReadFit(place, FitRole.Growth, describesPlants: true));
        var expected = _rates.Add(".expected_size", new ExpressionRate(new Operation(Operator.Add, next, 0), place));
        return new SizeOnArrival(place, Size + gainFactor * (expected - Size) + spreadFactor * (next - expected));
    }
}
