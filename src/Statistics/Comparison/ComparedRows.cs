using Quadrat.Core.Configuration;
using Quadrat.Core.Problems;
using Quadrat.Core.Tables;
using Quadrat.Statistics.Fitting;

namespace Quadrat.Statistics.Comparison;

/// <summary>The rows on which several fits are compared, which must be the same for all.</summary>
/// <param name="settings">The comparison's, whose <c>by</c> and <c>group</c> name columns that are carried along.</param>
internal sealed class ComparedRows(string stage, IReadOnlyList<ModelSettings> models, Settings settings)
{
    private const string Rule = "different rows";
    private const int MostNamed = 20;

    private readonly (string Key, string Column)[] _carried =
    [
        .. settings.Texts("by").Select(column => ("by", column)),
        .. settings.Texts("group").Select(column => ("group", column)),
    ];

    /// <summary>The complete rows in sorted order.</summary>
    public Table Shared(Table whole)
    {
        var missing = ModelRows.MissingColumns(models[0], WithPlaces(whole));
        var columns = ColumnsIn(whole);
        return whole.Select(columns).Where(row => missing[row].Length == 0).OrderBy(columns);
    }

    /// <summary>
    /// The columns that the comparison reads, with each row's place in its raw file where the table has kept that.
    /// </summary>
    public Table WithPlaces(Table whole)
    {
        foreach (var (key, column) in _carried)
        {
            if (!whole.Has(column))
            {
                var advice = Spelling.Suggest(column, whole.ColumnNames);
                throw settings.Mistake(key, $"The fitted table has no column \"{column}\". {advice}");
            }
        }

        foreach (var model in models)
        {
            model.RequireColumns(whole);
        }

        return whole.SelectWithPlaces(ColumnsIn(whole));
    }

    /// <exception cref="BadDataException">Some fit would use a row that another drops.</exception>
    public void RefuseDifferences(Table table)
    {
        var missing = models.Select(model => ModelRows.MissingColumns(model, table)).ToList();
        var disputed = Enumerable.Range(0, table.RowCount).Where(IsDisputed).ToList();
        if (disputed.Count == 0)
        {
            return;
        }

        var counts = models.Zip(missing, (model, names) => $"{model.Stage} {names.Count(name => name.Length == 0)}");
        var lacking = disputed.SelectMany(row => missing.Select(names => names[row])).Where(names => names.Length > 0).Distinct();
        var summary =
            $"{stage} cannot compare fits that use different rows ({string.Join(", ", counts)}). "
            + $"{disputed.Count} rows of \"{models[0].Data}\" lack {string.Join(" or ", lacking)}, "
            + "which only some of the fits need. Leave those rows out of the table.";
        var named = disputed.Take(table.Has(Table.LineColumn) ? MostNamed : 0).Select(AtRow);
        throw new BadDataException([new Finding(Severity.Error, Rule, summary), .. named]);

        bool IsDisputed(int row) => missing.Exists(names => names[row] == "") && missing.Exists(names => names[row] != "");

        Finding AtRow(int row)
        {
            var lacked = missing.Max(names => names[row]);
            return Finding.AtRow(Severity.Error, Rule, $"Only some fits of {stage} can use this row.", table, row, lacked);
        }
    }

    private List<string> ColumnsIn(Table table) =>
        [.. models.SelectMany(model => model.ColumnsIn(table)).Union(_carried.Select(carried => carried.Column))];
}
