using Quadrat.Core.Tables;

namespace Quadrat.Analyses.Predictions;

/// <summary>Predictions in the fixed columns that the report's section can draw, whatever columns the user's rows have.</summary>
/// <param name="Measure">What the numbers are, such as "Average slope" or "Ratio".</param>
/// <param name="Deciding">The columns that can change a prediction, with the likeliest horizontal axis last.</param>
internal sealed record Overview(string Measure, IReadOnlyList<string> Deciding, double IntervalMass)
{
    private const int MostRows = 5000;
    private const int FewestPointsOnCurve = 5;
    private const int MostCurves = 8;
    private const int MostInLabel = 4;

    /// <param name="labels">What each line of <paramref name="summaries"/> is for.</param>
    public Table Of(Table labels, Table summaries)
    {
        var shown = Enumerable.Range(0, Math.Min(summaries.RowCount, MostRows)).ToList();
        labels = labels.WithoutPlaces().Take(shown);
        var varying = labels.ColumnNames.Where(name => Distinct(labels, [name]) > 1).ToList();
        var candidates = Deciding.Intersect(varying).ToList();
        var along = candidates.FindLast(name => labels[name] is NumberColumn && Distinct(labels, [name]) >= FewestPointsOnCurve);
        var series = candidates.Where(name => name != along).ToList();
        if (along is null || Distinct(labels, series) > MostCurves || summaries.RowCount > MostRows)
        {
            along = null;
            series = [.. (varying.Count > 0 ? varying : Deciding.Where(labels.Has)).Take(MostInLabel)];
        }

        return new Table([
            new TextColumn("label", shown.Select(row => string.Join(", ", series.Select(name => Words(labels[name], row))))),
            new TextColumn("along", shown.Select(_ => along)),
            new NumberColumn("x", along is null ? shown.Select(_ => double.NaN).ToArray() : labels.Numbers(along)),
            .. summaries.Select("quantity", "mean", "lower", "upper").Take(shown).Columns,
            new TextColumn("measure", shown.Select(_ => Measure)),
            new NumberColumn("interval", shown.Select(_ => IntervalMass).ToArray()),
        ]);
    }

    private static int Distinct(Table rows, IEnumerable<string> columns) => Cells.Split(rows, rows.RowCount, columns).Length;

    /// <summary>A number means little without its column's name.</summary>
    private static string Words(Column column, int row) =>
        column.IsMissing(row) ? $"no {column.Name}"
        : column is TextColumn ? column.Text(row)!
        : $"{column.Name} {column[row]:G6}";
}
