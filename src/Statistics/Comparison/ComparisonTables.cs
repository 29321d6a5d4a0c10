using Quadrat.Core.Stages;
using Quadrat.Core.Tables;
using Quadrat.Statistics.Designs;
using Quadrat.Statistics.Diagnostics;

namespace Quadrat.Statistics.Comparison;

/// <summary>
/// The tables and results of a comparison: the ranking of all rows, that within each level, and each row's scores.
/// </summary>
internal static class ComparisonTables
{
    private const string ByTable = "by";
    private const string PointwiseTable = "pointwise";

    public static IReadOnlyList<string> Names { get; } = [StageOutput.Main, ByTable, PointwiseTable];

    public static void AddTo(StageOutput output, List<ModelScore> scores, Table rows, string? by, Func<PointwiseFit, double> elpd)
    {
        var overall = new Ranking(scores, elpd);
        output.Add(StageOutput.Main, overall.ToTable());
        output.Add(PointwiseTable, Table.Stack(scores.ConvertAll(Pointwise)), inDatabase: false);
        overall.AddResults(output, "");

        // An empty first part gives the table its columns even without levels.
        var parts = new List<Table> { WithLevel(overall.ToTable().Take([]), "") };
        foreach (var level in by is null ? [] : rows.Levels(by))
        {
            var within = Enumerable.Range(0, rows.RowCount).Where(row => (rows[by!].Text(row) ?? "") == level).ToList();
            var ranking = new Ranking(scores.Select(score => score.Within(within)), elpd);
            var label = level is "" ? "missing" : level;
            ranking.AddResults(output, $".{label}");
            parts.Add(WithLevel(ranking.ToTable(), label));
        }

        output.Add(ByTable, Table.Stack(parts));
    }

    private static Table WithLevel(Table table, string level) =>
        new([new TextColumn("level", Enumerable.Repeat(level, table.RowCount)), .. table.Columns]);

    private static Table Pointwise(ModelScore score) =>
        new(
            new TextColumn("model", score.Points.Select(_ => score.Name)),
            new NumberColumn("row", score.Points.Select((_, row) => row + 1.0).ToArray(), isInteger: true),
            new NumberColumn("elpd_loo", Array.ConvertAll(score.Points, point => point.ElpdLoo)),
            new NumberColumn("pareto_k", Array.ConvertAll(score.Points, point => point.ParetoK)),
            new NumberColumn("elpd_waic", Array.ConvertAll(score.Points, point => point.ElpdWaic)),
            new NumberColumn("p_waic", Array.ConvertAll(score.Points, point => point.PWaic)),
            new NumberColumn("refitted", Array.ConvertAll(score.Points, point => point.IsRefitted ? 1.0 : 0), isInteger: true),
            new NumberColumn("elpd_kfold", Array.ConvertAll(score.Points, point => point.ElpdKfold))
        );
}
