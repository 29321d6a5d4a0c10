using Quadrat.Core.Configuration;
using Quadrat.Core.Problems;
using Quadrat.Core.Stages;
using Quadrat.Core.Tables;
using Quadrat.Statistics.Designs;
using Quadrat.Statistics.Diagnostics;
using Quadrat.Statistics.Fitting;
using Quadrat.Statistics.Posterior;

namespace Quadrat.Statistics.Comparison;

/// <summary>Ranks fits of the same rows by PSIS-LOO or WAIC.</summary>
public sealed class CompareKind : IStageKind
{
    private const string Fits = "fits";

    public string Name => "compare";

    public StageAction Plan(IStagePlanner stage)
    {
        var settings = stage.Settings;
        var (byLoo, by) = (settings.Choice("criterion", ["loo", "waic"], "loo") == "loo", settings.OptionalText("by"));
        var inputs = settings
            .Texts(Fits)
            .Distinct()
            .Select(name => FittedModelInput.Declare(stage, name, settings, Fits))
            .ToList();
        var models = inputs
            .Where(input => stage.StageKinds.GetValueOrDefault(input.Stage) == FittedModelInput.Kind)
            .Select(input => new ModelSettings(input.Stage, stage.SettingsOf(input.Stage)!))
            .ToList();
        if (!AreComparable(models, settings))
        {
            return _ => new StageOutput();
        }

        var compared = new ComparedRows(stage.Name, models, by);
        stage.Precheck(check =>
        {
            var placed = check.Table(models[0].Data, settings, Fits, whole =>
                compared.WithPlaces(RequireBy(whole, by, settings))
            );
            return run => compared.RefuseDifferences(run.Read(placed));
        });
        var data = stage.Table(models[0].Data, settings, Fits, whole => compared.Shared(RequireBy(whole, by, settings)));
        return run =>
        {
            var rows = run.Read(data);
            var scores = models.Select(
                (model, i) =>
                {
                    run.Work.Progress((double)i / models.Count);
                    return ModelScore.Of(model.Stage, model.Name, inputs[i].Load(run), rows, run.Work);
                }
            );
            return Compare([.. scores], rows, by, byLoo);
        };
    }

    private static bool AreComparable(List<ModelSettings> models, Settings settings)
    {
        var problem =
            models.Count == 0 ? "List the fit stages to compare."
            : models.Find(model => model.Data != models[0].Data) is { } other
                ? $"{models[0].Stage} fits \"{models[0].Data}\" but {other.Stage} fits \"{other.Data}\". Fits on different rows "
                    + "cannot be compared: give them one table."
            : models.Find(model => model.Formula.Response.Value != models[0].Formula.Response.Value) is { } unlike
                ? $"{models[0].Stage} models {models[0].Formula.Response.Label} but {unlike.Stage} models "
                    + $"{unlike.Formula.Response.Label}. Only fits of one response can be compared."
            : models.Find(model => model.Formula.Family.IsDiscrete != models[0].Formula.Family.IsDiscrete) is { } mixed
                ? $"Of {models[0].Stage} and {mixed.Stage}, one gives probabilities and the other densities, which are not on "
                    + "one scale. Compare only discrete families, or only continuous ones."
            : null;
        if (problem is not null)
        {
            settings.Reject(Fits, problem);
        }

        return problem is null;
    }

    private static Table RequireBy(Table whole, string? by, Settings settings) =>
        by is null || whole.Has(by)
            ? whole
            : throw settings.Mistake("by", $"The fitted table has no column \"{by}\". {Spelling.Suggest(by, whole.ColumnNames)}");

    private static StageOutput Compare(List<ModelScore> scores, Table rows, string? by, bool byLoo)
    {
        Func<PointwiseFit, double> elpd = byLoo ? point => point.ElpdLoo : point => point.ElpdWaic;
        var overall = new Ranking(scores, elpd);
        var output = new StageOutput()
            .Add(StageOutput.Main, overall.ToTable())
            .Add("pointwise", Pointwise(scores), inDatabase: false);
        overall.AddResults(output, "");
        var parts = new List<Table> { WithLevel(overall.ToTable().Take([]), "") };
        foreach (var level in by is null ? [] : rows.Levels(by))
        {
            var within = Enumerable.Range(0, rows.RowCount).Where(row => (rows[by!].Text(row) ?? "") == level).ToList();
            var (ranking, label) = (
                new Ranking(scores.Select(score => score.Within(within)), elpd),
                level is "" ? "missing" : level
            );
            ranking.AddResults(output, $".{label}");
            parts.Add(WithLevel(ranking.ToTable(), label));
        }

        return output
            .Add("by", Table.Stack(parts))
            .Report(
                scores
                    .Where(score => score.HighParetoRows > 0)
                    .Select(score => new Finding(
                        byLoo ? Severity.Unreliable : Severity.Warning,
                        "high Pareto k",
                        $"In {score.Stage}, {score.HighParetoRows} of {score.Points.Length} rows have a Pareto k above "
                            + $"{score.ParetoLimit:F2} (up to {score.LargestParetoK:F2}). "
                            + "Each sways the fit too much for LOO to be trusted there, and WAIC is no surer. "
                            + "Look at those rows, or try a family with heavier tails."
                    ))
            );
    }

    private static Table WithLevel(Table table, string level) =>
        new([new TextColumn("level", Enumerable.Repeat(level, table.RowCount)), .. table.Columns]);

    private static Table Pointwise(List<ModelScore> scores) =>
        Table.Stack(
            scores.ConvertAll(score => new Table(
                new TextColumn("model", score.Points.Select(_ => score.Name)),
                new NumberColumn("row", score.Points.Select((_, row) => row + 1.0).ToArray(), isInteger: true),
                new NumberColumn("elpd_loo", Array.ConvertAll(score.Points, point => point.ElpdLoo)),
                new NumberColumn("pareto_k", Array.ConvertAll(score.Points, point => point.ParetoK)),
                new NumberColumn("elpd_waic", Array.ConvertAll(score.Points, point => point.ElpdWaic)),
                new NumberColumn("p_waic", Array.ConvertAll(score.Points, point => point.PWaic))
            ))
        );
}
