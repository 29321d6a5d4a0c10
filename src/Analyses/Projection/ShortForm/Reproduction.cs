using Quadrat.Analyses.Projection.LifeCycles;
using Quadrat.Core.Configuration;
using Quadrat.Statistics.Expressions;

namespace Quadrat.Analyses.Projection.ShortForm;

/// <summary>The short form's way from plants to recruits, through any seed banks, as rates and transitions.</summary>
internal sealed class Reproduction
{
    private const string Fecundity = "fecundity";
    private const string SeedBanks = "seed_banks";
    private const string Establishment = "establishment";
    private const string RecruitSize = "recruit_size";

    private readonly Settings _settings;
    private readonly VitalRateReader _rates;

    /// <param name="plants">The states of plants. Recruits enter the first.</param>
    public Reproduction(Settings settings, VitalRateReader rates, IReadOnlyList<string> plants)
    {
        _settings = settings;
        _rates = rates;
        var sections = settings.Sections(SeedBanks);
        Banks = [.. sections.Select((_, index) => $"seed_bank{index + 1}")];
        Factors = ReadFecundity();
        var germinations = sections.Select(ReadBank).ToList();
        var establishment = Chance(Establishment, At(Establishment), fallback: 1);
        ElasticRates.Add(Establishment);
        var recruitSize = ReadRecruitSize();

        var seeds = new Variable(Fecundity);
        var birth = new Transition(null, plants[0], TransitionKind.Produce, seeds * establishment, At(Fecundity))
        {
            Size = recruitSize,
        };
        if (Banks.Count > 0)
        {
            birth = birth with { To = Banks[0], Amount = seeds, Size = null };
        }

        Transitions.AddRange(plants.Select(plant => birth with { From = plant }));
        foreach (var (bank, germination) in Banks.Zip(germinations))
        {
            var chance = germination * establishment;
            Transitions.Add(new(bank, plants[0], TransitionKind.Survive, chance, At(SeedBanks)) { Size = recruitSize });
        }
    }

    /// <summary>The states of seeds, youngest first.</summary>
    public IReadOnlyList<string> Banks { get; }

    /// <summary>The names of the rates whose product is fecundity.</summary>
    public IReadOnlyList<string> Factors { get; }

    public List<Transition> Transitions { get; } = [];

    /// <summary>The rates that get an elasticity. Each factor of fecundity has that of the whole.</summary>
    public List<string> ElasticRates { get; } = [Fecundity];

    private static string GerminationOf(int bank) => $"germination{bank + 1}";

    private static string SurvivalOf(int bank) => $"seed_survival{bank + 1}";

    private Place At(string key) => new(_settings, key);

    private Variable Chance(string name, Place place, double? fallback) =>
        _rates.Add(name, place, FitRole.Probability, describesPlants: false, fallback);

    private List<string> ReadFecundity()
    {
        var section = _settings.IsSection(Fecundity) ? _settings.Section(Fecundity) : null;
        if (section is not { Keys.Count: > 0 } || section.Keys.Contains("fit"))
        {
            return [_rates.Add(Fecundity, At(Fecundity), FitRole.Amount, describesPlants: true).Name];
        }

        var factors = section.Keys.Select(key => ReadFactor(new Place(section, key))).ToList();
        var product = factors.Aggregate<Expression>((sofar, factor) => sofar * factor);
        _rates.Add(Fecundity, new ExpressionRate(product, At(Fecundity)));
        return factors.ConvertAll(factor => factor.Name);
    }

    private Variable ReadFactor(Place place)
    {
        var ofBanks = Banks.SelectMany((_, bank) => new[] { GerminationOf(bank), SurvivalOf(bank) });
        string[] taken = [ShortLifeCycle.Survival, ShortLifeCycle.Growth, Establishment, RecruitSize, "turnover", .. ofBanks];
        string[] reserved = [Fecundity, ShortLifeCycle.GrowthSpread, PartnerScenarios.Occupancy, LifeCycle.Size, LifeCycle.Age];
        if (taken.Contains(place.Key))
        {
            place.Reject($"Another vital rate is called \"{place.Key}\". Give this factor a name of its own.");
        }
        else if (place.Key is "intercept" or "slope")
        {
            place.Reject(
                "The factors of fecundity are multiplied, so an intercept and a slope make no line here. For a fecundity "
                    + "that is a formula of size, write the life cycle out as states and transitions."
            );
        }

        // A factor may have a name that the expansion uses itself, and then goes by another.
        var name = taken.Concat(reserved).Contains(place.Key) ? $"{place.Key}_factor" : place.Key;
        return _rates.Add(name, place, FitRole.Amount, describesPlants: true);
    }

    /// <summary>Adds the transition of the seeds that stay dormant, and returns the bank's germination.</summary>
    private Variable ReadBank(Settings section, int bank)
    {
        var germination = Chance(GerminationOf(bank), new Place(section, "germination"), fallback: null);
        var survival = Chance(SurvivalOf(bank), new Place(section, "survival"), fallback: 1);
        var isLast = bank + 1 == Banks.Count;
        var isPersistent = section.Flag("persistent");
        if (isPersistent && !isLast)
        {
            section.Reject("persistent", "Only the last seed bank can keep its seeds; the others pass them on.");
        }

        ElasticRates.Add(germination.Name);
        if (isPersistent || !isLast)
        {
            var next = Banks[isLast ? bank : bank + 1];
            Transitions.Add(new(Banks[bank], next, TransitionKind.Survive, (1 - germination) * survival, At(SeedBanks)));
            ElasticRates.Add(survival.Name);
        }

        return germination;
    }

    private SizeOnArrival ReadRecruitSize()
    {
        var place = At(RecruitSize);
        _rates.Shown.Add(new ShownRate(RecruitSize, RecruitSize));
        if (VitalRateReader.Constants(place) is { } constants)
        {
            var mean = _rates.Add(RecruitSize, new ExpressionRate(constants.Number("mean"), place));
            return VitalRateReader.Normal(mean, constants.Number("sd", min: 1e-9), place);
        }

        return new SizeOnArrival(place, _rates.Add(RecruitSize, _rates.ReadFit(place, FitRole.Size, describesPlants: false)));
    }
}
