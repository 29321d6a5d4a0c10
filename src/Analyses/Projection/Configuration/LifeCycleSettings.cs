using Quadrat.Core.Configuration;
using Quadrat.Core.Problems;

namespace Quadrat.Analyses.Projection.Configuration;

internal sealed record SeedBankSettings(RateSetting Germination, RateSetting Survival, bool IsPersistent);

/// <summary>Which vital rates make up the life cycle, and what their fits call size, year and partner.</summary>
internal sealed class LifeCycleSettings
{
    public LifeCycleSettings(Settings settings)
    {
        Settings = settings;
        SizeColumn = settings.Text("size", "size");
        YearColumn = settings.Text("year", "year");
        Growth = new RateSetting(settings, "growth", RateKind.Size, describesPlants: true);
        Survival = new RateSetting(settings, "survival", RateKind.Probability, describesPlants: true);
        Fecundity = ReadFecundity(settings);
        SeedBanks = [.. settings.Sections("seed_banks").Select(ReadSeedBank)];
        Establishment = new RateSetting(settings, "establishment", RateKind.Probability, describesPlants: false, fallback: 1);
        RecruitSize = new RateSetting(settings, "recruit_size", RateKind.Size, describesPlants: false);
        Partners = settings.Has("partners") ? new PartnerSettings(settings) : null;
        var covariates = settings.Section("covariates");
        Covariates = covariates.Keys.ToDictionary(
            key => key,
            key => covariates.IsNumber(key) ? covariates.Number(key) : (object)covariates.Text(key)
        );
        RejectClashes();
    }

    public Settings Settings { get; }

    public string SizeColumn { get; }

    public string YearColumn { get; }

    public RateSetting Growth { get; }

    public RateSetting Survival { get; }

    public IReadOnlyList<RateSetting> Fecundity { get; }

    public IReadOnlyList<SeedBankSettings> SeedBanks { get; }

    public RateSetting Establishment { get; }

    public RateSetting RecruitSize { get; }

    public PartnerSettings? Partners { get; }

    /// <summary>The number or level at which each other predictor is held.</summary>
    public IReadOnlyDictionary<string, object> Covariates { get; }

    public IReadOnlyList<string> States => Partners?.States ?? [PartnerSettings.AllPartners];

    public IEnumerable<RateSetting> Rates =>
        [
            Survival,
            Growth,
            .. Fecundity,
            .. SeedBanks.SelectMany(bank => new[] { bank.Germination, bank.Survival }),
            Establishment,
            RecruitSize,
            .. Partners is null ? [] : new[] { Partners.Turnover },
        ];

    private static List<RateSetting> ReadFecundity(Settings settings)
    {
        var factors = settings.IsSection("fecundity") ? settings.Section("fecundity") : null;
        return factors is { Keys.Count: > 0 } && !factors.Keys.Contains("fit")
            ? [.. factors.Keys.Select(key => new RateSetting(factors, key, RateKind.Amount, describesPlants: true))]
            : [new RateSetting(settings, "fecundity", RateKind.Amount, describesPlants: true)];
    }

    private static SeedBankSettings ReadSeedBank(Settings bank, int index)
    {
        return new(Chance("germination", "germination", null), Chance("survival", "seed_survival", 1), bank.Flag("persistent"));

        RateSetting Chance(string key, string name, double? fallback) =>
            new(bank, key, RateKind.Probability, describesPlants: false, fallback) { Name = $"{name}{index + 1}" };
    }

    private void RejectClashes()
    {
        foreach (var bank in SeedBanks.SkipLast(1).Where(bank => bank.IsPersistent))
        {
            bank.Germination.Section.Reject("persistent", "Only the last seed bank can keep its seeds; the others pass them on.");
        }

        foreach (var factor in Fecundity.Where(factor => Rates.Count(rate => rate.Name == factor.Name) > 1))
        {
            factor.Section.Reject(
                factor.Key,
                $"Another vital rate is called \"{factor.Name}\". Give this factor a name of its own."
            );
        }

        foreach (var rate in Rates)
        {
            foreach (var state in rate.SameAs.Keys.Concat(rate.SameAs.Values).Except(States))
            {
                rate.Section.Reject(
                    rate.Key,
                    $"\"{state}\" in same_as is not a partner state. {Spelling.Suggest(state, States)}"
                );
            }
        }
    }
}
