using Quadrat.Analyses.Projection.Rates;
using Quadrat.Analyses.Projection.Summaries;
using Quadrat.Core.Tables;

namespace Quadrat.Analyses.Projection.ShortForm;

/// <summary>Puts a projection's tables in the short form's own words, and adds those on partners and seed banks.</summary>
internal sealed class ShortFormTables(ShortLifeCycle life, ProjectionModel model, ProjectionDraws draws, ProjectionOutput output)
{
    private const string State = "state";
    private const string Partner = "partner";

    private static readonly string[] Summary = ["mean", "sd", "median", "lower", "upper"];

    public static IReadOnlyList<string> TableNames { get; } =
    ["mechanisms", "occupancy", "seed_banks", "turnover", "observed_turnover"];

    public void Write()
    {
        WriteMechanisms();
        WriteOccupancy();
        WriteSeedBanks();
        output.Tables["turnover"] = TakeTurnoverFrom("rates");
        output.Tables["observed_turnover"] = TakeTurnoverFrom("observed");
        foreach (var name in new[] { "structure", "rates", "flat_rates", "year_effects", "observed" })
        {
            output.Tables[name] = ByPartner(output.Tables[name]);
        }

        var growth = life.LifeCycle.Rates[ShortLifeCycle.NextSize] as LifeCycles.FitRate;
        (string Name, object? Value)[] facts =
        [
            ("growth_family", growth is null ? "gaussian" : model.Fits[growth.Stage].Model.Family.Name),
            ("partners", life.Plants.Count - 1),
            ("rule", life.LifeCycle.Scenarios.BaselineKeys[0]),
            ("equal_within", life.Partners?.EqualWithin),
        ];
        var about = output.Tables["about"].Columns;
        var afterDraws = about.ToList().FindIndex(column => column.Name == "draws") + 1;
        output.Tables["about"] = new Table([
            .. about.Take(afterDraws),
            .. facts.Select(fact => Column.FromCells(fact.Name, [fact.Value])),
            .. about.Skip(afterDraws),
        ]);
    }

    private static Table Where(Table table, string column, Func<string, bool> keep) =>
        table.Where(row => keep(table[column].Text(row)!));

    /// <summary>The table with its states as partners. Without partners, and for seeds, the partner is <c>all</c>.</summary>
    private Table ByPartner(Table table)
    {
        var partners = table
            .Texts(State)
            .Select(state => life.Partners?.States.Contains(state) == true ? state : PartnerSettings.AllPartners);
        return new Table(table.Columns.Select(column => column.Name == State ? new TextColumn(Partner, partners) : column));
    }

    private void WriteMechanisms()
    {
        var mechanisms = new DiversityMechanisms(
            draws.GrowthRates,
            GrowthRateSummary.MeasureOf(model),
            life.Partners?.EqualWithin ?? 0
        );
        var table = mechanisms.Compare(life.Partners?.Communities ?? []);
        output.Publish("mechanisms", table, "effect", "mechanism", "rule", "scenario");
        foreach (var (row, probability) in table.Numbers("probability").Index())
        {
            output.Result(["probability", table["mechanism"][row], table["rule"][row], table["scenario"][row]], probability);
        }
    }

    private void WriteOccupancy()
    {
        var perPlant = Where(output.Tables["states"], "quantity", quantity => quantity == ProjectionDraws.PerCounted);
        var plants = Where(perPlant, State, state => life.Partners?.States.Contains(state) == true);
        output.Publish(
            "occupancy",
            ByPartner(plants).Select(["scenario", Partner, .. Summary]),
            "occupancy",
            "scenario",
            Partner
        );
    }

    private void WriteSeedBanks()
    {
        var banks = new SampleTable("quantity", "bank");
        var baseline = life.LifeCycle.Scenarios.Baseline.Name;
        foreach (var (index, state) in life.Banks.Index())
        {
            banks["seeds_per_plant", index + 1].AddRange(draws.States[ProjectionDraws.PerCounted, baseline, state]);
            banks["reproductive_value", index + 1].AddRange(draws.States[ProjectionDraws.ReproductiveValue, baseline, state]);
        }

        output.Tables["seed_banks"] = banks.Summary();
    }

    /// <summary>Moves the chances of each next partner out of a table of rates, into one by <c>from</c> and <c>to</c>.</summary>
    private Table TakeTurnoverFrom(string name)
    {
        const string prefix = PartnerScenarios.TurnoverPrefix;
        var all = output.Tables[name];
        output.Tables[name] = Where(all, "rate", rate => !rate.StartsWith(prefix, StringComparison.Ordinal));
        var turnover = Where(all, "rate", rate => rate.StartsWith(prefix, StringComparison.Ordinal));
        var to = new TextColumn("to", turnover.Texts("rate").Select(rate => rate![prefix.Length..]));
        return new Table([
            turnover[State].Named("from"),
            to,
            .. turnover.Columns.Where(column => column.Name is not ("rate" or State)),
        ]);
    }
}
