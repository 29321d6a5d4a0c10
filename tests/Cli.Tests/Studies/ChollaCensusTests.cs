namespace Quadrat.Cli.Tests.Studies;

/// <summary>The cactus pipeline's data stages, without its fits.</summary>
public class ChollaCensusTests(ITestOutputHelper log)
{
    private const string Census = "data/raw/cholla/cholla_demography_20042023.csv";
    private const int Slips = 30;

    [Fact]
    public void Each_published_release_gives_its_rows_with_no_edit_to_the_pipeline()
    {
        using var workspace = TestWorkspace.OnPublished("cholla");
        File.Delete(workspace.PathOf(Census));
        foreach (
            var (release, growth, survival) in new[]
            {
                ("earlier/cholla_demography_20042018.csv", 5534, 5906),
                ("earlier/cholla_demography_20042021.csv", 6171, 6586),
                ("cholla_demography_20042023.csv", 6978, 7499),
            }
        )
        {
            workspace.Write(
                $"data/raw/cholla/{Path.GetFileName(release)}",
                File.ReadAllBytes(Support.PublishedData.PathOf($"cholla/{release}"))
            );
            workspace.Run("cholla/growth", "cholla/survival", "cholla/check-census");
            Assert.Equal(
                [
                    [$"{growth}", $"{survival}"],
                ],
                Query(workspace, "SELECT (SELECT count(*) FROM cholla_growth), count(*) FROM cholla_survival")
            );
        }
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Most_planted_tenfold_slips_are_among_the_fifty_likeliest_typing_errors(bool isPublished)
    {
        using var workspace = isPublished ? TestWorkspace.OnPublished("cholla") : TestWorkspace.OnSample("cholla");
        var planted = PlantSlips(workspace);
        workspace.Run("cholla/typing-errors");
        var found = Query(workspace, "SELECT line || ' ' || \"column\" FROM cholla_typing_errors")
            .Count(cell => planted.Contains(cell[0]));
        log.WriteLine($"{found} of {Slips} slips are among the first 50.");
        Assert.InRange(found, Slips * 2 / 3, Slips);
    }

    /// <summary>Moves the decimal point in random cells, only where the declared range would not catch it anyway.</summary>
    private static HashSet<string> PlantSlips(TestWorkspace workspace)
    {
        var random = new Random(1);
        var rows = workspace.Read(Census).Split('\n').Select(line => line.Split(',')).ToList();
        string[] measures = ["Height_t", "Width_t", "Perp_t", "Height_t1", "Width_t1", "Perp_t1"];
        var planted = new Dictionary<int, string>();
        while (planted.Count < Slips)
        {
            var (row, column, factor) = (
                random.Next(1, rows.Count),
                measures[random.Next(measures.Length)],
                random.Next(2) == 0 ? 10m : 0.1m
            );
            var position = Array.IndexOf(rows[0], column);
            if (
                decimal.TryParse(rows[row].ElementAtOrDefault(position), out var value)
                && value * factor is > 0 and <= 1000
                && planted.TryAdd(row, column)
            )
            {
                rows[row][position] = $"{value * factor}";
            }
        }

        workspace.Write(Census, string.Join('\n', rows.Select(cells => string.Join(',', cells))));
        return [.. planted.Select(slip => $"{slip.Key + 1} {slip.Value}")];
    }

    private static List<string[]> Query(TestWorkspace workspace, string sql) =>
        [
            .. workspace
                .Quadrat("query", sql)
                .Output.Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
                .Skip(1)
                .Select(row => row.Split(',')),
        ];
}
