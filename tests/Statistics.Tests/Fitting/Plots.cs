using Quadrat.Core.Tables;
using Quadrat.Statistics.Comparison;
using Quadrat.Statistics.Fitting;
using Quadrat.Statistics.Randomness;
using Quadrat.Support;

namespace Quadrat.Statistics.Tests.Fitting;

/// <summary>
/// Simulated rows for fits: x and z are numbers, f is a factor, plot and year are groups, n is a count of trials.
/// </summary>
internal static class Plots
{
    public static Table Simulate(int rows, int plots = 12)
    {
        var random = new RandomStream(3);
        return new Table(
            Numbers("x", rows, _ => Math.Round(1 + random.NextNormal(), 1)),
            Numbers("z", rows, _ => random.Next(4)),
            Numbers("n", rows, _ => random.Next(1, 60)),
            Numbers("year", rows, _ => 2001 + random.Next(5)),
            new TextColumn("f", Enumerable.Range(0, rows).Select(_ => random.Next(2) == 0 ? "a" : "b")),
            new TextColumn("plot", Enumerable.Range(0, rows).Select(row => $"p{row % plots}"))
        );
    }

    public static NumberColumn Numbers(string name, int rows, Func<int, double> ofRow) =>
        new(name, Enumerable.Range(0, rows).Select(ofRow).ToArray());

    public static Table WithResponse(this Table rows, Func<int, double> ofRow) => rows.With(Numbers("y", rows.RowCount, ofRow));

    public static StageBench Bench(Table rows) => new StageBench(new FitKind(), new CompareKind()).Given("rows", rows);

    /// <summary>A short fit of the table <c>rows</c>; formulas are separated by semicolons.</summary>
    public static string Fit(string formulas, string family = "gaussian", string more = "", string name = "m", int draws = 300) =>
        $"""

            [stage.fit-{name}]
            kind = "fit"
            data = "rows"
            family = "{family}"
            formula = ["{formulas.Replace(";", "\", \"")}"]
            warmup = 120
            draws = {draws}
            {more}

            """;

    public static double Cell(this Table terms, string term, string column) =>
        terms.Numbers(column)[Array.IndexOf(terms.Texts(terms.Columns[0].Name), term)];
}
