using Quadrat.Analyses.Projection.LifeCycles;
using Quadrat.Analyses.Projection.Rates;
using Quadrat.Core.Stages;
using Quadrat.Core.Tables;

namespace Quadrat.Analyses.Projection.Summaries;

/// <summary>
/// The growth rates of every scenario, their draws, and their differences from the baseline's within each draw.
/// </summary>
internal sealed class GrowthRateSummary(ProjectionModel model, ProjectionDraws draws, ProjectionOutput output)
{
    private readonly ScenarioSet _scenarios = model.LifeCycle.Scenarios;

    private bool HasScenarios => _scenarios.Rows.Count > 1;

    /// <summary>The long-run growth rate: λ_S where years vary, and otherwise λ.</summary>
    public static string MeasureOf(ProjectionModel model) =>
        model.Years.Count > 0 ? ProjectionDraws.Stochastic : ProjectionDraws.Deterministic;

    public void Write()
    {
        var declines = draws.GrowthRates.Rows.Select(row => SampleTable.Share(row.Samples, lambda => lambda < 1)).ToArray();
        output.Tables[StageOutput.Main] = draws.GrowthRates.Summary().With(new NumberColumn("probability_decline", declines));
        foreach (var (keys, samples) in draws.GrowthRates.Rows)
        {
            var summary = SampleTable.Summarise(samples);
            if (keys[0] is not ProjectionDraws.Synchronous && keys.Skip(1).SequenceEqual(_scenarios.BaselineKeys))
            {
                output.Result(keys[..1], summary.Mean, summary.Sd);
            }

            if (HasScenarios)
            {
                output.Result(keys, summary.Mean, summary.Sd);
            }
        }

        output.Result(["probability", "decline"], SampleTable.Share(Baseline(MeasureOf(model)), lambda => lambda < 1));
        WriteDraws();
        WriteDifferences();
    }

    private List<double> Baseline(string measure) => draws.GrowthRates[[measure, .. _scenarios.BaselineKeys]];

    private void WriteDraws()
    {
        double[] numbers = [.. Enumerable.Range(1, model.Settings.Draws).Select(draw => (double)draw)];
        output.Tables[ProjectionOutput.DrawsTable] = new Table([
            new NumberColumn(".chain", Array.ConvertAll(numbers, _ => 1.0), isInteger: true),
            new NumberColumn(".iteration", numbers, isInteger: true),
            new NumberColumn(".draw", numbers, isInteger: true),
            .. draws.GrowthRates.Rows.Select(row => new NumberColumn(
                string.Join('.', HasScenarios ? row.Keys : row.Keys[..1]),
                row.Samples.ToArray()
            )),
        ]);
    }

    private void WriteDifferences()
    {
        var differences = new SampleTable("measure", "scenario");
        foreach (var measure in new[] { ProjectionDraws.Deterministic, MeasureOf(model) }.Distinct())
        {
            foreach (var scenario in _scenarios.Analysed.Where(scenario => scenario != _scenarios.Baseline))
            {
                var own = draws.GrowthRates[[measure, .. _scenarios.KeysOf(scenario)]];
                differences[measure, scenario.Name].AddRange(own.Zip(Baseline(measure), (lambda, baseline) => lambda - baseline));
            }
        }

        var increases = differences.Rows.Select(row => SampleTable.Share(row.Samples, difference => difference > 0)).ToArray();
        var table = differences.Summary().With(new NumberColumn("probability_increase", increases));
        output.Publish("differences", table, "difference", "measure", "scenario");
        foreach (var (row, increase) in differences.Rows.Zip(increases))
        {
            if (MeasureOf(model).Equals(row.Keys[0]))
            {
                output.Result(["probability", "increase", row.Keys[1]], increase);
            }
        }
    }
}
