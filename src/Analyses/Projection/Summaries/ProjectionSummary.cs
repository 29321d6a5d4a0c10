using Quadrat.Analyses.Projection.Configuration;
using Quadrat.Analyses.Projection.Rates;
using Quadrat.Core.Tables;

namespace Quadrat.Analyses.Projection.Summaries;

/// <summary>The tables and result keys of all that follows from the growth rates.</summary>
internal sealed class ProjectionSummary(ProjectionModel model, ProjectionDraws draws, ProjectionOutput output)
{
    private readonly ProjectionSettings _settings = model.Settings;

    public void Write()
    {
        output.Publish("life_history", WithReasons(draws.LifeHistory), null, "quantity", "scenario");
        WriteForecast();
        output.Publish("ltre", draws.Contributions.Summary(), "ltre", "scenario", "rate");
        output.Publish("elasticities", draws.Elasticities.Summary(), "elasticity", "rate", "scenario");
        WriteStates();
        output.Tables["structure"] = draws.Structure.Summary();
        output.Tables["ages"] = draws.Ages.Summary();
        WriteTransitions();
        output.Publish("beyond_data", draws.BeyondData.Summary(), "beyond_data", "fit");
        WriteAbout();
    }

    /// <param name="samples">With the quantity and the scenario as its first keys.</param>
    private Table WithReasons(SampleTable samples)
    {
        var reasons = samples.Rows.Select(row => draws.WhyUndefined($"{row.Keys[0]}", $"{row.Keys[1]}", _settings.Draws));
        return samples.Summary().With(new TextColumn("undefined_because", reasons));
    }

    private void WriteStates()
    {
        var states = WithReasons(draws.States);
        output.Tables["states"] = states;
        foreach (var quantity in new[] { ProjectionDraws.Share, ProjectionDraws.Equilibrium })
        {
            output.Results(states.Where(row => states["quantity"].Text(row) == quantity), quantity, "state", "scenario");
        }
    }

    private void WriteTransitions()
    {
        var all = draws.Transitions.Summary();
        var rates = Rows("rate");
        output.Tables["transitions"] = rates
            .Select(rates.ColumnNames.Except(["quantity"]))
            .With(new NumberColumn("elasticity", Rows("elasticity").Numbers("mean")))
            .With(new NumberColumn("lost", Rows("lost").Numbers("mean")));

        Table Rows(string quantity) => all.Where(row => all["quantity"].Text(row) == quantity);
    }

    private void WriteForecast()
    {
        var risks = new List<double>();
        var lowestSoFar = new Dictionary<object, List<double>>();
        foreach (var (keys, multiples) in draws.Forecast.Rows)
        {
            var scenario = keys[0]!;

            // The rows come in order of year, and a run counts as lost from the first year in which it is low enough.
            lowestSoFar[scenario] = [.. lowestSoFar.GetValueOrDefault(scenario, multiples).Zip(multiples, Math.Min)];
            risks.Add(SampleTable.Share(lowestSoFar[scenario], share => share <= _settings.QuasiExtinction));
            if (Convert.ToInt32(keys[1]) == _settings.ForecastYears)
            {
                output.ScenarioResult(["forecast", "risk"], scenario, risks[^1]);
                output.ScenarioResult(["forecast", "median"], scenario, SampleTable.Summarise(multiples).Median);
            }
        }

        output.Tables["forecast"] = draws.Forecast.Summary().With(new NumberColumn("risk", risks.ToArray()));
    }

    private void WriteAbout()
    {
        var mesh = model.Layout.Sized.FirstOrDefault()?.Mesh;
        var changes = draws.MeshChange[ProjectionDraws.Deterministic];
        if (mesh is not null)
        {
            output.Result(["mesh", "change"], changes.Average());
            output.Result(["mesh", "largest_change"], changes.Max(Math.Abs));
        }

        if (model.Years.Count > 0)
        {
            output.Result(["simulation_error"], draws.SimulationError());
        }

        var isObserved = model.LifeCycle.Settings.Section("forecast").Has("start");
        var usualStart = model.IsDensityDependent ? "equilibrium" : "stable";
        (string Name, object? Value)[] facts =
        [
            ("size_label", _settings.SizeLabel),
            ("smallest", mesh?.Smallest),
            ("largest", mesh?.Largest),
            ("mesh", mesh?.Bins),
            ("largest_mesh_change", mesh is null ? null : changes.Max(Math.Abs)),
            ("draws", _settings.Draws),
            ("measure", GrowthRateSummary.MeasureOf(model)),
            ("years", _settings.Years),
            ("discarded", _settings.Discarded),
            ("year_pool", YearPool()),
            ("forecast_runs", _settings.Draws * _settings.Replicates),
            ("quasi_extinction", _settings.QuasiExtinction),
            ("forecast_start", isObserved ? "observed" : usualStart),
            ("baseline", model.LifeCycle.Scenarios.Baseline.Name),
            ("classes", model.Layout.Length),
            ("density_dependent", model.IsDensityDependent ? 1 : 0),
        ];
        output.Tables["about"] = new Table(facts.Select(fact => Column.FromCells(fact.Name, [fact.Value])));
    }

    private string YearPool() =>
        model.LifeCycle.Environment is { } table && (model.Years.Count > 30 || model.Years.Any(year => year.Name is null))
            ? $"the {model.Years.Count} rows of {table}"
            : string.Join(", ", model.Years.Select(year => year.Name));
}
