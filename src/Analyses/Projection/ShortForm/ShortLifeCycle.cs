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
    public const string NextSize = ".next_size";
    public const string Survival = "survival";

    private const string Fecundity = "fecundity";
    private const string GrowthSpread = "growth_spread";
    private const string Establishment = "establishment";
    private const string RecruitSize = "recruit_size";

    private static readonly Variable Size = new(LifeCycle.Size);

    private readonly Settings _settings;
    private readonly RateReader _reader;
    private readonly VitalRateReader _rates;
    private readonly List<Transition> _transitions = [];

    public ShortLifeCycle(Settings settings, IReadOnlyDictionary<string, string> stageKinds)
    {
        _settings = settings;
        _reader = new RateReader(stageKinds, []);
        Partners = settings.Has("partners") ? new PartnerSettings(settings) : null;
        Plants = Partners?.States ?? ["plant"];
        Banks = [.. settings.Sections("seed_banks").Select((_, index) => $"seed_bank{index + 1}")];
        _rates = new VitalRateReader(_reader, Plants);

        var survival = _rates.Add(Survival, At(Survival), FitRole.Probability, describesPlants: true);
        var growth = ReadGrowth();
        var factors = ReadFecundity();
        var bankRates = AddReproduction();
        var partners = Partners is null ? null : new PartnerScenarios(Partners, _rates, _reader.Rates);
        _transitions.InsertRange(
            0,
            from origin in Plants
            from to in Plants
            let chance = partners is null ? survival : survival * PartnerScenarios.ChanceOf(to)
            select new Transition(origin, to, TransitionKind.Survive, chance, At(Survival)) { Size = growth }
        );

        string[] elastic = [Survival, Growth, GrowthSpread, Fecundity, .. bankRates, Establishment];
        LifeCycle = new LifeCycle(settings, States(), _reader.Rates, _transitions, partners?.Expand(factors) ?? ReadScenarios())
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
            return Normal(Size + gainFactor * (mean - Size), spreadFactor * line.Number("sd", min: 1e-9), place);
        }

        // Named in a size, a fit is its whole distribution. By way of another rate, it is its mean.
        var next = _rates.Add(NextSize, _rates.ReadFit(place, FitRole.Growth, describesPlants: true));
        var expected = _rates.Add(".expected_size", new ExpressionRate(new Operation(Operator.Add, next, 0), place));
        return new SizeOnArrival(place, Size + gainFactor * (expected - Size) + spreadFactor * (next - expected));
    }

    private static SizeOnArrival Normal(Expression mean, Expression sd, Place place) =>
        new(place, new Variable(SizeOnArrival.Draw), new DistributionCall("normal", [mean, sd]));

    /// <returns>The names of the factors.</returns>
    private List<string> ReadFecundity()
    {
        var section = _settings.IsSection(Fecundity) ? _settings.Section(Fecundity) : null;
        if (section is not { Keys.Count: > 0 } || section.Keys.Contains("fit"))
        {
            return [_rates.Add(Fecundity, At(Fecundity), FitRole.Amount, describesPlants: true).Name];
        }

        string[] taken = [Survival, Growth, Establishment, RecruitSize, "turnover", .. BankRateNames()];
        string[] reserved = [Fecundity, GrowthSpread, PartnerScenarios.Occupancy, LifeCycle.Size, LifeCycle.Age];
        var factors = new List<Variable>();
        foreach (var key in section.Keys)
        {
            if (taken.Contains(key))
            {
                section.Reject(key, $"Another vital rate is called \"{key}\". Give this factor a name of its own.");
            }
            else if (key is "intercept" or "slope")
            {
                section.Reject(
                    key,
                    "The factors of fecundity are multiplied, so an intercept and a slope make no line here. For a fecundity "
                        + "that is a formula of size, write the life cycle out as states and transitions."
                );
            }

            var name = taken.Contains(key) || reserved.Contains(key) ? $"{key}_factor" : key;
            factors.Add(_rates.Add(name, new Place(section, key), FitRole.Amount, describesPlants: true));
        }

        _rates.Add(
            Fecundity,
            new ExpressionRate(factors.Aggregate<Expression>((product, factor) => product * factor), At(Fecundity))
        );
        return factors.ConvertAll(factor => factor.Name);
    }

    private IEnumerable<string> BankRateNames() =>
        Enumerable.Range(1, Banks.Count).SelectMany(number => new[] { $"germination{number}", $"seed_survival{number}" });

    /// <returns>The names of the seed banks' rates that have an effect.</returns>
    private List<string> AddReproduction()
    {
        var sections = _settings.Sections("seed_banks");
        var effective = new List<string>();
        var germinations = new List<Variable>();
        foreach (var (index, bank) in sections.Index())
        {
            var germination = Chance($"germination{index + 1}", new Place(bank, "germination"), null);
            var survival = Chance($"seed_survival{index + 1}", new Place(bank, "survival"), 1);
            var isLast = index + 1 == Banks.Count;
            var isPersistent = bank.Flag("persistent");
            if (isPersistent && !isLast)
            {
                bank.Reject("persistent", "Only the last seed bank can keep its seeds; the others pass them on.");
            }

            germinations.Add(germination);
            effective.Add(germination.Name);
            if (isPersistent || !isLast)
            {
                var next = Banks[isLast ? index : index + 1];
                _transitions.Add(new(Banks[index], next, TransitionKind.Survive, (1 - germination) * survival, At("seed_banks")));
                effective.Add(survival.Name);
            }
        }

        var establishment = Chance(Establishment, At(Establishment), 1);
        var recruitSize = ReadRecruitSize();
        foreach (var (bank, germination) in Banks.Zip(germinations))
        {
            _transitions.Add(
                new(bank, Plants[0], TransitionKind.Survive, germination * establishment, At("seed_banks")) { Size = recruitSize }
            );
        }

        var seeds = new Transition(
            null,
            Banks.Count > 0 ? Banks[0] : Plants[0],
            TransitionKind.Produce,
            new Variable(Fecundity),
            At(Fecundity)
        );
        var offspring = Banks.Count > 0 ? seeds : seeds with { Amount = seeds.Amount * establishment, Size = recruitSize };
        _transitions.InsertRange(0, Plants.Select(plant => offspring with { From = plant }));
        return effective;

        Variable Chance(string name, Place place, double? fallback) =>
            _rates.Add(name, place, FitRole.Probability, describesPlants: false, fallback);
    }

    private SizeOnArrival ReadRecruitSize()
    {
        var place = At(RecruitSize);
        _rates.Shown.Add(new ShownRate(RecruitSize, RecruitSize));
        if (VitalRateReader.Constants(place) is { } constants)
        {
            var mean = _rates.Add(RecruitSize, new ExpressionRate(constants.Number("mean"), place));
            return Normal(mean, constants.Number("sd", min: 1e-9), place);
        }

        return new SizeOnArrival(place, _rates.Add(RecruitSize, _rates.ReadFit(place, FitRole.Size, describesPlants: false)));
    }
}
