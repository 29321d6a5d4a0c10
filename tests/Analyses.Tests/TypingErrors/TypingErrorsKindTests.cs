using Quadrat.Analyses.TypingErrors;
using Quadrat.Core.Tables;
using Quadrat.Statistics.Randomness;
using Quadrat.Support;

namespace Quadrat.Analyses.Tests.TypingErrors;

public class TypingErrorsKindTests
{
    private const string Toml = """
        [stage.slips]
        kind = "typing_errors"
        data = "census"
        measures = ["height", "width", "mass"]
        predictors = "form"
        top = 10
        """;

    private const int RowsBetweenSlips = 60;

    [Fact]
    public void Planted_tenfold_slips_come_out_on_top_in_their_own_cells()
    {
        var ranking = Rank(Census());
        var planted = Enumerable.Range(0, 10).Select(slip => $"{slip * RowsBetweenSlips} {(slip % 2 == 0 ? "height" : "width")}");
        Assert.Equal(
            planted.Order(),
            ranking.Texts("line").Zip(ranking.Texts("column"), (line, column) => $"{line} {column}").Order()
        );
        Assert.All(ranking.Numbers("value").Zip(ranking.Numbers("expected")), cell =>
            Assert.InRange(Math.Abs(Math.Log10(cell.First / cell.Second)), 0.6, 1.4)
        );
    }

    [Fact]
    public void The_ranking_repeats_exactly_whatever_the_jobs_and_the_order_of_rows() =>
        Assert.Equal(CsvText.Format(Rank(Census())), CsvText.Format(Rank(Census().OrderBy("mass"), jobs: 2)));

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(5)]
    public void A_tiny_table_is_no_failure(int rows) => Assert.InRange(Rank(Census().Where(row => row < rows)).RowCount, 0, rows);

    private static Table Rank(Table census, int jobs = 1)
    {
        using var bench = new StageBench(new TypingErrorsKind()).Given("census", census);
        return bench.Run(Toml, jobs)["slips"];
    }

    /// <summary>Upright plants are three times as tall as creeping ones, and a fifth of the masses are missing.</summary>
    private static Table Census()
    {
        var random = new RandomStream(1);
        var census = new TableBuilder("height", "width", "mass", "form", Table.LineColumn);
        for (var row = 0; row < 10 * RowsBetweenSlips; row++)
        {
            var (size, isUpright) = (3 + random.NextNormal(), random.Next(2) == 0);
            double Measured(double power) => Math.Exp(power * size + 0.15 * random.NextNormal());
            var slip = row % RowsBetweenSlips == 0 ? row / RowsBetweenSlips % 2 : -1;
            census.Add(
                Measured(1) * (isUpright ? 3 : 1) * (slip == 0 ? 10 : 1),
                Measured(1) * (slip == 1 ? 0.1 : 1),
                row % 5 == 1 ? null : Measured(2.5),
                isUpright ? "upright" : "creeping",
                row
            );
        }

        return census.Build();
    }
}
