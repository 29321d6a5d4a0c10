using Quadrat.Analyses.Projection.Configuration;
using Quadrat.Analyses.Projection.Rates;
using Quadrat.Core.Problems;
using Quadrat.Core.Stages;
using Quadrat.Core.Tables;

namespace Quadrat.Analyses.Projection.Summaries;

/// <summary>The stage's tables and result keys, from every draw.</summary>
internal sealed class ProjectionSummary(ProjectionModel model, ProjectionDraws draws, StageOutput output)
{
    private readonly ProjectionSettings _settings = model.Settings;
    private readonly PartnerSettings? _partners = model.Settings.LifeCycle.Partners;
    private readonly string _mainRule = model.Settings.MainScenarios[0].Rule.Word();
    private readonly string _measure = model.Years.Count > 0 ? ProjectionDraws.Stochastic : ProjectionDraws.Deterministic;

    public void Write()
    {
        WriteGrowthRates();
        WriteDraws();
        WriteMechanisms();
        WriteLifeHistory();
        WriteForecast();
        var contributing = model.Fits.Where(fit => fit.UsesPartner).Select(fit => fit.Rate.Name).ToList();
        var ltre = draws.Contributions.Summary();
        Publish("ltre", ltre.Where(row => contributing.Contains(ltre["rate"].Text(row)!)), "ltre", "scenario", "rate");
        Publish("elasticities", draws.Elasticities.Summary(), "elasticity", "rate", "scenario");
        Publish("occupancy", draws.Occupancy.Summary(), "occupancy", "scenario", "partner");
        output.Add("structure", draws.Structure.Summary()).Add("seed_banks", draws.SeedBanks.Summary());
        WriteAbout();
    }

    private void WriteGrowthRates()
    {
        var declines = draws.GrowthRates.Rows.Select(row => SampleTable.Share(row.Samples, lambda => lambda < 1)).ToArray();
        output.Add(StageOutput.Main, draws.GrowthRates.Summary().With(new NumberColumn("probability_decline", declines)));
        foreach (var (keys, samples) in draws.GrowthRates.Rows)
        {
            var (mean, sd, _, _, _) = SampleTable.Summarise(samples);
            if (
                keys is [string measure and not ProjectionDraws.Synchronous, string rule, PartnerSettings.AllPartners]
                && rule == _mainRule
            )
            {
                Result([measure], mean, sd);
            }

            if (_partners is not null)
            {
                Result(keys, mean, sd);
            }
        }

        Result(
            ["probability", "decline"],
            SampleTable.Share(draws.GrowthRates[_measure, _mainRule, PartnerSettings.AllPartners], lambda => lambda < 1)
        );
    }

    private void WriteDraws()
    {
        double[] numbers = [.. Enumerable.Range(1, _settings.Draws).Select(draw => (double)draw)];
        output.Add(
            "draws",
            new Table([
                new NumberColumn(".chain", Array.ConvertAll(numbers, _ => 1.0), isInteger: true),
                new NumberColumn(".iteration", numbers, isInteger: true),
                new NumberColumn(".draw", numbers, isInteger: true),
                .. draws.GrowthRates.Rows.Select(row => new NumberColumn(
                    string.Join('.', _partners is null ? row.Keys[..1] : row.Keys),
                    row.Samples.ToArray()
                )),
            ]),
            inDatabase: false
        );
    }

    private void WriteMechanisms()
    {
        var table = new DiversityMechanisms(draws.GrowthRates, _measure, _partners?.EqualWithin ?? 0).Compare(
            _partners?.Scenarios ?? []
        );
        Publish("mechanisms", table, "effect", "mechanism", "rule", "scenario");
        foreach (var (row, probability) in table.Numbers("probability").Index())
        {
            Result(["probability", table["mechanism"][row], table["rule"][row], table["scenario"][row]], probability);
        }
    }

    private void WriteLifeHistory()
    {
        var reasons = draws.LifeHistory.Rows.Select(row =>
            draws
                .Reasons.Where(entry => row.Keys.SequenceEqual([entry.Quantity, entry.Scenario]))
                .CountBy(entry => entry.Reason)
                .Select(reason =>
                    reason.Value == _settings.Draws ? reason.Key : $"{reason.Key} (in {reason.Value} of {_settings.Draws} draws)"
                )
                .FirstOrDefault()
        );
        var table = draws.LifeHistory.Summary().With(new TextColumn("undefined_because", reasons));
        Publish("life_history", table, null, "quantity", "scenario");
    }

    private void WriteForecast()
    {
        var risks = new List<double>();
        var lowestSoFar = new Dictionary<object, List<double>>();
        foreach (var (keys, plants) in draws.Forecast.Rows)
        {
            var lowest = lowestSoFar[keys[0]!] = [.. lowestSoFar.GetValueOrDefault(keys[0]!, plants).Zip(plants, Math.Min)];
            risks.Add(SampleTable.Share(lowest, share => share <= _settings.QuasiExtinction));
            if (Convert.ToInt32(keys[1]) == _settings.ForecastYears)
            {
                ScenarioResult(["forecast", "risk"], keys[0], risks[^1]);
                ScenarioResult(["forecast", "median"], keys[0], SampleTable.Summarise(plants).Median);
            }
        }

        output.Add("forecast", draws.Forecast.Summary().With(new NumberColumn("risk", risks.ToArray())));
    }

    private void WriteAbout()
    {
        var (lifeCycle, meshChange) = (_settings.LifeCycle, draws.MeshChange[PartnerSettings.AllPartners]);
        Result(["mesh", "change"], meshChange.Average());
        Result(["mesh", "largest_change"], meshChange.Max(Math.Abs));
        (string Name, object? Value)[] facts =
        [
            ("size_label", _settings.SizeLabel),
            ("smallest", model.Mesh.Smallest),
            ("largest", model.Mesh.Largest),
            ("mesh", model.Mesh.Bins),
            ("largest_mesh_change", meshChange.Max(Math.Abs)),
            ("draws", _settings.Draws),
            ("growth_family", model.Fits.FirstOrDefault(fit => fit.Rate == lifeCycle.Growth)?.Fit.Family.Name ?? "gaussian"),
            ("partners", lifeCycle.States.Count - 1),
            ("rule", _mainRule),
            ("equal_within", _partners?.EqualWithin),
            ("measure", _measure),
            ("years", _settings.Years),
            ("discarded", _settings.Discarded),
            ("year_pool", string.Join(", ", model.Years)),
            ("forecast_runs", _settings.Draws * _settings.Replicates),
            ("quasi_extinction", _settings.QuasiExtinction),
            ("forecast_start", lifeCycle.Settings.Section("forecast").Has("start") ? "observed" : "stable"),
        ];
        output.Add("about", new Table(facts.Select(fact => Column.FromCells(fact.Name, [fact.Value]))));
    }

    /// <summary>Adds a table, and each row's mean as a result named by its key columns.</summary>
    private void Publish(string name, Table table, string? stem, params string[] keyColumns)
    {
        output.Add(name, table);
        foreach (var (row, (mean, sd)) in table.Numbers("mean").Zip(table.Numbers("sd")).Index())
        {
            object?[] keys = [stem, .. keyColumns.Select(column => table[column][row])];
            if (keyColumns is [_, "scenario"])
            {
                ScenarioResult(keys[..^1], keys[^1], mean, sd);
            }
            else
            {
                Result(keys, mean, sd);
            }
        }
    }

    /// <summary>The bare key is the population as observed, with every partner.</summary>
    private void ScenarioResult(object?[] keys, object? scenario, double value, double sd = double.NaN) =>
        Result(scenario is PartnerSettings.AllPartners ? keys : [.. keys, scenario], value, sd);

    private void Result(object?[] keys, double value, double sd = double.NaN) =>
        output.Result(_settings.Prefix + string.Join('.', keys.OfType<object>()), value, sd);
}
