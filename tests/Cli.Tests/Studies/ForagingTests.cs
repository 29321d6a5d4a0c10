using System.Text.RegularExpressions;
using Quadrat.Core.Tables;
using Quadrat.Samples.Foraging;
using Quadrat.Statistics.Randomness;
using Quadrat.Support;

namespace Quadrat.Cli.Tests.Studies;

public class ForagingTests(BuiltSamples samples)
{
    private const string Raw = "data/raw/foraging";
    private const string GivenHeader =
        "beeID,time_between_visits,neonic_treatment,time_between_floral_refill,Apis,Bombus,Osmia,Megachile\n";

    private static readonly ForagingSample Sample = new();

    [Fact]
    public void The_logs_give_back_exactly_the_planted_intervals()
    {
        var planted =
            from bout in Sample.Bouts
            where bout.Bee.Species == ForagingTruth.Species[0]
            let trial = bout.Trial
            from interval in bout.KeptIntervals
            select $"{bout.Bee.Tag},{interval},{trial.Pesticide},{trial.RefillSeconds},{trial.Bees[0] - 1},"
                + string.Join(',', trial.Bees.Skip(1));

        var found = Query(
            samples["foraging"],
            "SELECT bee, interval, pesticide, round(refill * 540), n_bombus, n_apis, n_osmia, n_megachile "
                + "FROM foraging_intervals"
        );
        Assert.Equal(planted.Order(StringComparer.Ordinal), found.Order(StringComparer.Ordinal));
        Assert.Contains(Sample.Bouts, bout => bout.Reads.Any(read => read.Time.Date > bout.Trial.Start.Date));
    }

    [Fact]
    public void What_was_set_aside_is_counted_and_reported()
    {
        var (results, report) = (samples["foraging"].Results("foraging"), samples["foraging"].Read("reports/foraging/report.md"));

        Assert.Equal(ForagingSample.RepeatedReads, results["visits.repeats"]);
        Assert.Equal(Sample.UnknownTagReads, results["visits.unknown_tag"]);
        Assert.Equal(Sample.ReadsOutsideTrials, results["visits.outside_trials"]);
        Assert.Equal(Sample.Bouts.Sum(bout => bout.Reads.Count), results["visits.reads_used"]);
        Assert.Matches($@"outside any trial *\| *{Sample.ReadsOutsideTrials}\b", report);
        Assert.Contains($"reader {ForagingFiles.Reader(ForagingSample.JumpingFlower)} goes back", report);
    }

    [Fact]
    public void The_fits_converge_on_the_planted_parameters()
    {
        var workspace = samples["foraging"];
        var results = workspace.Results("foraging");
        var truth = new Dictionary<string, double>();
        var predictors = ForagingTruth.Species.Select(name => name.ToLowerInvariant()).Zip(ForagingTruth.Interference);
        foreach (var (name, effect) in predictors.Append(("baseline", ForagingTruth.Baseline)))
        {
            (truth[$"{name}.intercept"], truth[$"{name}.pesticide"], truth[$"{name}.refill"]) = effect;
        }

        var fitted = Query(workspace, "SELECT term, mean, sd FROM foraging_fit_treatments WHERE role = 'coefficient'")
            .Select(row => row.Split(','));

        Assert.Equal(truth.Keys.Order(), fitted.Select(row => row[0]).Order());
        Assert.All(fitted, row => Assert.Equal(truth[row[0]], double.Parse(row[1]), 3.5 * double.Parse(row[2])));
        Assert.True(
            results["waic.treatments"] < results["waic.interference"] && results["waic.interference"] < results["waic.null"]
        );
        Assert.DoesNotContain("†", workspace.Read("reports/foraging/report.md"));

        // Table 6.1 of the thesis gives 0.1165 kJ for a full reward of 2 mol/L.
        Assert.All(ForagingTruth.FlowerTypes, flower =>
            Assert.Equal(0.1165 * flower.Sucrose / 2 * ForagingTruth.ShareTaken, results[$"coef.energy.{flower.Colour}"], 0.002)
        );
        Assert.InRange(results["bayes_r2.energy"], 0.85, 0.95);
    }

    [Fact]
    public void A_new_trial_parses_only_its_own_log()
    {
        using var workspace = samples.CopyOf("foraging");
        workspace.Write($"{Raw}/trials.csv", workspace.Read($"{Raw}/trials.csv") + "T99,2016-02-01 09:00:00,75,0,0,1,0,0,0\n");
        workspace.Write(
            $"{Raw}/dumps/F05_2016_02_01.TXT",
            $"F05\r{ForagingFiles.Tag(1)} 02/01/16 09:01:00\r{ForagingFiles.Tag(1)} 02/01/16 09:03:03\r"
        );

        workspace.Try("check").Expect(0, "1 of 42 pieces: dumps/F05_2016_02_01.TXT");
        Assert.Equal(["123"], Query(workspace, "SELECT interval FROM foraging_intervals WHERE n_bombus = 0"));
    }

    [Fact]
    public void Without_logs_it_starts_from_a_table_of_intervals()
    {
        using var workspace = TestWorkspace.OnSample("foraging");
        workspace.Write($"{Raw}/bombus_foraging_data.csv", GivenHeader + "b1,61,1,540,8,7,0,0\n");
        workspace.Try("check").Expect(0, "These intervals were not used");

        Directory.Delete(workspace.PathOf(Raw), recursive: true);
        workspace.Try("check").Expect(3, "There are no intervals");

        workspace.Write($"{Raw}/bombus_foraging_data.csv", GivenHeader + "b1,61,1,540,8,7,0,0\nb2,-5,0,0,0,3,0,0\n");
        workspace.Try("check").Expect(3, "line 3, time_between_visits");

        workspace.Write($"{Raw}/bombus_foraging_data.csv", GivenHeader + "b1,61,1,540,8,7,0,0\nb2,5,0,0,0,3,0,0\n");
        workspace.Quadrat("check");
        Assert.Equal(["b1,61,1,1,7,8,0,0", "b2,5,0,0,3,0,0,0"], Query(workspace, "SELECT * FROM foraging_intervals"));
    }

    [Theory]
    [InlineData(LogLayout.Table)]
    [InlineData(LogLayout.Dump)]
    public void Generated_logs_of_any_size_give_their_planted_counts(LogLayout layout)
    {
        using var workspace = TestWorkspace.OnSample("foraging");
        Directory.Delete(workspace.PathOf(Raw), recursive: true);
        var planted = LargeLogs.Write(workspace.PathOf(Raw), reads: 5000, flowers: 3, layout);
        workspace.Run("foraging/visits");

        Assert.Equal(
            [$"{planted.Visits},{planted.Intervals}"],
            Query(workspace, "SELECT count(*), count(interval) FROM foraging_visits")
        );
    }

    [Fact]
    public void The_documented_functional_response_recovers_its_parameters()
    {
        var truth = new Dictionary<string, double>
        {
            ["handling"] = 20,
            ["encounter"] = 0.01,
            ["distraction"] = 0.15,
            ["interference"] = 0.3,
        };
        var (random, rows) = (new RandomStream(1), new TableBuilder("interval", "focal", "other", "co_foragers"));
        for (var row = 0; row < 9000; row++)
        {
            var (focal, other, bees) = (2 << row % 5, row / 5 % 3 * 8, row / 15 % 3 * 6);
            var encounters = truth["encounter"] * focal;
            var rate =
                encounters / (1 + encounters * truth["handling"] + truth["distraction"] * other + truth["interference"] * bees);
            rows.Add(-Math.Log(random.NextDouble()) / rate, focal, other, bees);
        }

        var documented = Regex.Match(
            File.ReadAllText(Repository.PathOf("docs/studies/foraging.md")),
            "```toml(.*?)```",
            RegexOptions.Singleline
        );
        using var bench = new StageBench(new Statistics.Fitting.FitKind())
            .Given("intervals", rows.Build())
            .Run(documented.Groups[1].Value);
        var fit = bench["fit-response"];
        Assert.Equal(truth.Count, fit.RowCount);
        foreach (var (term, mean, sd) in fit.Texts("term").Zip(fit.Numbers("mean"), fit.Numbers("sd")))
        {
            Assert.Equal(truth[term!.Split('.')[0]], mean, 3.5 * sd);
            Assert.InRange(sd / mean, 0, 0.2);
        }
    }

    [Fact]
    [Trait("Category", "Long")]
    public void The_published_intervals_give_the_published_comparison()
    {
        using var workspace = TestWorkspace.OnPublished("foraging");
        workspace.Run();
        workspace.Quadrat("verify");

        // The coefficients are from Stan on the same models; its treatments fit had not converged, hence the wide tolerances.
        var results = workspace.Results("foraging");
        Assert.Equal(864, results["rows.bees"]);
        Assert.Equal(5.59, results["coef.null.baseline.intercept"], 0.015);
        Assert.Equal(5.22, results["coef.interference.baseline.intercept"], 0.08);
        Assert.Equal(7.2, results["coef.interference.megachile.intercept"], 2.0);
        Assert.Equal(9, results["coef.treatments.bombus.intercept"], 2.5);
        Assert.Equal(-5.7, results["coef.treatments.bombus.refill"], 2.5);
        Assert.All(["null", "interference", "treatments"], model =>
        {
            Assert.InRange(results[$"diagnostics.{model}.rhat"], 0.99, 1.01);
            Assert.InRange(results[$"diagnostics.{model}.ess_bulk"], 400, double.MaxValue);
        });
        Assert.DoesNotContain("†", workspace.Read("reports/foraging/report.md"));
    }

    /// <summary>The rows as lines of CSV, without the header.</summary>
    private static string[] Query(TestWorkspace workspace, string sql) =>
        workspace
            .Quadrat("query", sql)
            .Output.Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)[1..];
}
