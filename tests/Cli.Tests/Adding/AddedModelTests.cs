using System.Text;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using Quadrat.Samples;
using Quadrat.Samples.OwnStudy;
using Quadrat.Statistics.Randomness;
using Quadrat.Support;

namespace Quadrat.Cli.Tests.Adding;

/// <summary>
/// <c>add</c> and <c>run</c> alone, on censuses that are simulated an individual at a time from a known life cycle.
/// </summary>
public sealed class AddedModelTests : IDisposable
{
    public static readonly string[] SedgeOptions =
    [
        "--individual",
        "plot,tag",
        "--time",
        "year",
        "--size",
        "height",
        "--offspring",
        "fruits",
        "--alive",
        "status",
    ];

    private const double Tolerance = 0.03;

    private readonly TestWorkspace _workspace = new();

    private string Report => _workspace.Read("reports/p/report.md");

    public void Dispose() => _workspace.Dispose();

    [Fact]
    public void The_shipped_example_is_what_its_generator_gives() =>
        Assert.All(SampleCatalogue.Examples(), file =>
            Assert.Equal(file.Value, File.ReadAllBytes(Repository.PathOf($"{SedgeCensus.Folder}/{file.Key}")))
        );

    [Fact]
    public void The_example_gets_a_report_that_recovers_its_growth_rate()
    {
        _workspace.Quadrat(["add", "p", Repository.PathOf("examples/sedge.csv"), .. SedgeOptions]);
        _workspace.Run();

        Assert.Equal(SedgeLambda(), _workspace.Results("p")["lambda_s"], Tolerance);
        Assert.Contains("built on simulated data", Report);
        Assert.DoesNotContain("†", Report);
    }

    [Fact]
    [Trait("Category", "Long")]
    public void Plants_that_are_often_missed_leave_the_growth_rate_right()
    {
        AddAndRun(
            new SedgeCensus
            {
                MissedShare = 0.15,
                PlantsInAPlot = 200,
                Years = 10,
            }.ToCsv(),
            SedgeOptions
        );

        Assert.Equal(SedgeLambda(), _workspace.Results("p")["lambda"], Tolerance);
    }

    [Theory]
    [InlineData(3, "--offspring fruits", "few_censuses")]
    [InlineData(8, "--alive status", "no_offspring")]
    public void A_census_that_cannot_show_the_growth_rate_says_so(int years, string options, string doubt)
    {
        _workspace.Write("census.csv", new SedgeCensus { Years = years }.ToCsv());

        var added = _workspace.Quadrat([
            "add",
            "p",
            _workspace.PathOf("census.csv"),
            .. SedgeOptions[..6],
            .. options.Split(' '),
        ]);

        added.Expect(0, "λ will be marked unreliable", doubt);
        _workspace.Quadrat("check").Expect(0, "unreliable:", doubt);
    }

    [Fact]
    public void A_column_for_each_year_and_rows_that_look_ahead_give_the_same_counts()
    {
        var random = new RandomStream(1);
        var wide = new StringBuilder("tag,size_2001,size_2002,size_2003,size_2004,size_2005\n");
        var ahead = new StringBuilder("tag,year,size,dead,later\n");
        foreach (var tag in Enumerable.Range(0, 100))
        {
            var first = random.Next(-1, 5);
            var last = first + random.Next(1, 4);
            var sizes = Enumerable
                .Range(0, 5)
                .Select(year => year >= first && year <= last ? $"{random.Next(1, 99)}" : "")
                .ToList();
            wide.Append($"{tag},{string.Join(',', sizes)}\n");
            foreach (var year in Enumerable.Range(0, 4).Where(year => sizes[year] != ""))
            {
                ahead.Append($"{tag},{2001 + year},{sizes[year]},{(year == last ? 1 : 0)},{sizes[year + 1]}\n");
            }
        }

        _workspace.Write("wide.csv", wide.ToString());
        _workspace.Write("ahead.csv", ahead.ToString());
        string[] options = ["--individual", "tag", "--time", "year", "--size", "size"];
        _workspace.Quadrat(["add", "p", _workspace.PathOf("wide.csv"), .. options]);
        _workspace
            .Quadrat(["add", "p", _workspace.PathOf("ahead.csv"), .. options, "--alive", "dead"])
            .Expect(0, "\"1\" is read as dead");
        _workspace.Quadrat("check");

        Assert.Equal(Counts("p_lives"), Counts("p_lives_2"));

        string Counts(string table) =>
            _workspace
                .Quadrat(
                    "query",
                    $"SELECT year, count(*), sum(survived), count(size_next) FROM {table} WHERE year < 2005 GROUP BY 1"
                )
                .Output;
    }

    [Fact]
    [Trait("Category", "Long")]
    public void A_census_by_stage_with_dates_gets_the_growth_rate_of_its_matrix()
    {
        string[] names = ["seedling", "small adult", "large", "Dead"];
        double[][] fates =
        [
            [0.1, 0.4, 0, 0.5],
            [0, 0.45, 0.3, 0.25],
            [0, 0.05, 0.82, 0.13],
        ];
        double[] seeds = [0, 1, 12];
        const double Establishment = 0.03;
        var random = new RandomStream(1);
        var csv = new StringBuilder("id,date,stage,seeds\n");
        var plants = Enumerable.Range(0, 600).Select(id => (Id: id, Stage: id % 3)).ToList();
        var lastId = plants.Count;
        for (var year = 2001; year <= 2007; year++)
        {
            var crop = 0;
            foreach (var (id, stage) in plants)
            {
                var own = stage is 1 or 2 ? Poisson.Sample(random, seeds[stage]) : 0;
                crop += own;
                csv.Append($"{id},{new DateOnly(year, 12, 20).AddDays(random.Next(30)):yyyy-MM-dd},{names[stage]},{own}\n");
            }

            plants =
            [
                .. plants
                    .Where(plant => plant.Stage < 3)
                    .Select(plant => (plant.Id, Categorical.Sample(random, fates[plant.Stage]))),
            ];
            plants.AddRange(Enumerable.Range(0, Poisson.Sample(random, Establishment * crop)).Select(_ => (++lastId, 0)));
        }

        AddAndRun(csv.ToString(), ["--individual", "id", "--time", "date", "--stage", "stage", "--offspring", "seeds"]);

        var matrix = Matrix<double>.Build.Dense(3, 3, (to, from) =>
            fates[from][to] + (to == 0 ? Establishment * seeds[from] : 0)
        );
        Assert.Equal(matrix.Evd().EigenValues.Max(value => value.Real), _workspace.Results("p")["lambda"], Tolerance);
        Assert.DoesNotContain("†", Report);
    }

    /// <summary>By the midpoint rule on densities, which shares nothing with the product's kernel.</summary>
    private static double SedgeLambda()
    {
        const double Width = 0.06;
        var kernel = Matrix<double>.Build.Dense(110, 110, (to, from) => Width * Transition(Width * to - 0.5, Width * from - 0.5));
        return kernel.Evd().EigenValues.Max(value => value.Real);

        static double Transition(double next, double size)
        {
            var fruits = SedgeCensus.Flowering(size) * (1 + SedgeCensus.FurtherFruits(size));
            return SedgeCensus.Survival(size) * Normal.PDF(SedgeCensus.NextSize(size), SedgeCensus.GrowthSd, next)
                + fruits * SedgeCensus.RecruitsPerFruit * Normal.PDF(SedgeCensus.RecruitMean, SedgeCensus.RecruitSd, next);
        }
    }

    private void AddAndRun(string census, string[] options)
    {
        _workspace.Write("census.csv", census);
        _workspace.Quadrat(["add", "p", _workspace.PathOf("census.csv"), .. options]);
        _workspace.Run();
    }
}
