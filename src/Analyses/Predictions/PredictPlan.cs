using Quadrat.Core.Stages;
using Quadrat.Core.Tables;
using Quadrat.Statistics.Diagnostics;
using Quadrat.Statistics.Posterior;

namespace Quadrat.Analyses.Predictions;

/// <summary>A <c>predict</c> stage with its settings read, which works out its tables and results.</summary>
internal sealed record PredictPlan(
    string Stage,
    FittedModelInput Fit,
    Quantities Quantities,
    PredictionRows Rows,
    Contrast? Contrast,
    double IntervalMass
)
{
    public const string OverviewTable = "overview";
    public const string ContrastsTable = "contrasts";
    public const string ContrastsOverviewTable = "contrasts_overview";

    /// <summary>An average over many rows uses only as many draws as make this many values, but no fewer than the next.</summary>
    private const int MostAveragedValues = 20_000_000;

    private const int FewestDraws = 1000;

    private string Measure =>
        Quantities.SlopeColumn is null
            ? (Rows.AreAveraged ? "Average prediction" : "Prediction")
            : (Rows.AreAveraged ? "Average slope" : "Slope");

    public StageOutput Run(IStageRun run)
    {
        var output = new StageOutput();
        var model = Fit.Load(run);
        var (rows, cells) = Rows.Read(run, model, output);
        if (Rows.AreAveraged)
        {
            model = model.Thinned(Math.Max(MostAveragedValues / Math.Max(rows.RowCount, 1), FewestDraws));
        }

        var quantities = Quantities.For(model);
        var draws = Quantities.At(model, rows);
        var sets = Contrast?.Sets(cells) ?? [.. Enumerable.Range(0, cells.Count).Select(cell => new[] { cell })];

        // Each quantity in each set of cells is a job of its own.
        var jobs = sets.SelectMany(set => quantities.Select(quantity => (Set: set, Quantity: quantity))).ToList();
        var byJob = run.Work.MapWithProgress(jobs.Count, i => Estimates(cells, jobs[i].Set, jobs[i].Quantity, draws, run.Work));
        var estimates = byJob.SelectMany(ofJob => ofJob).ToList();
        string[] deciding = [.. model.Design.Formula.PredictorColumns.Except(Rows.ChosenColumns), .. Rows.ChosenColumns];
        var overview = new Overview(Measure, deciding, IntervalMass);

        var levels = estimates.Where(estimate => estimate.Versus is null).OrderBy(estimate => estimate.Cell).ToList();
        var labels = cells.Labels.Take(levels.Select(estimate => estimate.Cell));
        AddTables(output, StageOutput.Main, OverviewTable, labels, levels, overview);

        // A result key names no row, so only a single cell gives results.
        foreach (var only in cells.Count == 1 ? levels : [])
        {
            output.Result($"{Stage}.{only.Quantity}", only.Summary.Mean, only.Summary.Sd);
        }

        if (Contrast is not null)
        {
            var contrasts = estimates.FindAll(estimate => estimate.Versus is not null);
            var ofContrasts = new Overview(Contrast.Measure, ["contrast", .. deciding], IntervalMass);
            AddContrasts(output, cells.Labels, contrasts, ofContrasts, sets.Length);
        }

        return output;
    }

    private static void AddTables(
        StageOutput output,
        string name,
        string overviewName,
        Table labels,
        List<PredictionLine> estimates,
        Overview overview
    )
    {
        var builder = new TableBuilder(["quantity", .. DrawSummary.ColumnNames]);
        estimates.ForEach(estimate => builder.Add([estimate.Quantity, .. estimate.Summary.Cells]));
        var summaries = builder.Build();
        output.Add(name, new Table([.. labels.Columns, .. summaries.Columns]));
        output.Add(overviewName, overview.Of(labels, summaries), inDatabase: false);
    }

    /// <summary>A set's draws are held only while its own contrasts are taken.</summary>
    private List<PredictionLine> Estimates(Cells cells, int[] set, NamedQuantity quantity, QuantityDraws drawsAt, Work work)
    {
        var draws = work.Map(set.Length, position => cells.Draws(set[position], row => drawsAt(quantity, row)));
        var estimates = set.Zip(draws, (cell, own) => Summarise(cell, null, own)).ToList();
        foreach (var (level, versus) in Contrast?.Pairs(set.Length) ?? [])
        {
            estimates.Add(Summarise(set[level], set[versus], Contrast!.Between(draws[level], draws[versus])));
        }

        return estimates;

        PredictionLine Summarise(int cell, int? versus, IEnumerable<double> values) =>
            new(cell, versus, quantity.Name, DrawSummary.Of(values, IntervalMass));
    }

    private void AddContrasts(StageOutput output, Table cells, List<PredictionLine> contrasts, Overview overview, int setCount)
    {
        var column = cells[Contrast!.Column];
        var names = contrasts.Select(pair => Contrast.Label(cells, pair.Cell, pair.Versus!.Value));
        var others = cells.Select(cells.WithoutPlaces().ColumnNames.Except([column.Name]));
        var shared = others.Take(contrasts.Select(pair => pair.Cell));
        var labels = new Table([.. shared.Columns, new TextColumn("contrast", names)]);
        AddTables(output, ContrastsTable, ContrastsOverviewTable, labels, contrasts, overview);
        foreach (var pair in setCount == 1 ? contrasts : [])
        {
            var key = $"{Stage}.{pair.Quantity}.{column.Text(pair.Cell)}.{column.Text(pair.Versus!.Value)}";
            output.Result(key, pair.Summary.Mean, pair.Summary.Sd);
        }
    }

    /// <summary>One line of output: a quantity in a cell, or its contrast with another cell.</summary>
    private sealed record PredictionLine(int Cell, int? Versus, string Quantity, DrawSummary Summary);
}
