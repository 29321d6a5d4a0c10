using System.Text;
using Quadrat.Core.Problems;
using Quadrat.Core.Tables;
using Quadrat.Support;
using Quadrat.Transform.Visits;

namespace Quadrat.Transform.Tests.Visits;

public sealed class VisitsTests : IDisposable
{
    private const string Stage = "[stage.v]\nkind = 'visits'\n";
    private const string Dumps = "[[stage.v.logs]]\nfiles = 'dumps/*.txt'\nlayout = 'dump'\n";
    private const string Tables = """
        [[stage.v.logs]]
        files = 'logs/*.csv'
        layout = 'table'
        columns.tag = 'text'
        columns.time = 'datetime'
        columns.reader = { type = 'text', optional = true }
        columns.reward = { type = 'real', optional = true }

        """;

    private readonly StageBench _bench = new(new VisitsKind());

    private double[] Intervals => [.. _bench["v"].Numbers("interval").Where(double.IsFinite)];

    public void Dispose() => _bench.Dispose();

    [Fact]
    public void Reads_at_one_reader_are_one_visit_until_a_longer_gap_or_another_reader()
    {
        Dump("A", "X 0", "X 30", "Y 45", "X 60", "X 91", "X 100");
        Dump("B", "X 95");
        _bench.Run(Stage + Dumps);

        Assert.Equal(["XA", "XA", "XB", "XA", "YA"], _bench["v"].Texts("tag").Zip(_bench["v"].Texts("reader"), string.Concat));
        Assert.Equal([91, 4, 5], Intervals);
    }

    [Theory]
    [InlineData(1, new double[0])]
    [InlineData(2, new[] { 100.0 })]
    [InlineData(3, new double[0])]
    [InlineData(5, new[] { 300.0, 500 })]
    public void Trimming_drops_the_first_and_last_interval_unless_there_is_only_one(int visits, double[] expected)
    {
        Dump("A", [.. Enumerable.Range(0, visits).Select(visit => $"X {100 * visit * visit}")]);
        _bench.Run(Stage + "trim = true\n" + Dumps);

        Assert.Equal(expected, Intervals);
        Assert.Equal(expected.Length, _bench.Results["v.intervals"]);
    }

    [Fact]
    public void Every_read_is_used_or_counted_under_one_reason()
    {
        Dump("A", "x -1", "x 0", "Q 5", "x 590", "x 600", "x 1200");
        _bench.RawFile("dumps/A_again.txt", DumpText("A", "Q 5", "x 590", "x 700"));
        _bench.Given("tags", new TableBuilder("tag").Add("X").Build());
        Trials(("second", "2024-01-31 12:10:00"), ("first", "2024-01-31 12:00:00"))
            .Run(Stage + "tags = 'tags'\ntrials = 'trials'\n" + Dumps);

        string[] counts = ["reads", "repeats", "unknown_tag", "outside_trials", "reads_used"];
        Assert.Equal([9, 2, 1, 2, 4], counts.Select(count => _bench.Results[$"v.{count}"]));
        Assert.Equal(
            ["Xfirst", "Xfirst", "Xsecond", "Xsecond"],
            _bench["v"].Texts("tag").Zip(_bench["v"].Texts("trial"), string.Concat)
        );
        Assert.Equal([590, 100], Intervals);
        Assert.Contains(_bench.Findings, finding =>
            finding is { Rule: "unknown tag", File: "data/raw/test/dumps/A.txt", Line: 4 }
        );
    }

    [Fact]
    public void Each_source_has_its_own_time_zone()
    {
        Dump("A", "X 0");
        _bench.RawFile("logs/B_monday.csv", "tag,time\nX,2024-01-31 07:01:40\n");
        Trials(("only", "2024-01-31 12:00:00Z"))
            .Run($"{Stage}trials = 'trials'\n{Dumps}time_zone = 'UTC'\n{Tables}time_zone = '-05:00'");

        Assert.Equal([100], Intervals);
        Assert.Equal(["A", "B"], _bench["v"].Texts("reader").AsEnumerable());
    }

    [Theory]
    [InlineData("2024-01-31 12:00:00", "2024-01-31 13:00:00", "time_zone = 'UTC'", "Give both a time_zone")]
    [InlineData("2024-01-31 12:00:00", "2024-01-31 12:05:00", "", "Trial b starts before trial a ends")]
    [InlineData("2024-01-31 12:00:00", "noon", "", "A trial needs a name, a start")]
    public void Trials_that_cannot_place_a_read_are_refused(string first, string second, string zone, string message)
    {
        Dump("A", "X 0");
        var refusal = Assert.Throws<BadDataException>(() =>
            Trials(("a", first), ("b", second)).Run($"{Stage}trials = 'trials'\n{Dumps}{zone}")
        );
        Assert.Contains(message, refusal.Message);
    }

    [Fact]
    public void A_table_is_read_as_people_save_it_and_its_rewards_are_summed()
    {
        const string Text =
            "Flower log\r\n\r\nReward;Reader;TAG;Time\r\n9,7;A;X;31.01.2024 12:00:00\r\n0,1;A;X;31.01.2024 12:00:09\r\n";
        _bench.RawFile("logs/all.txt", [.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes(Text)]).Run(Stage + Tables);

        Assert.Equal([9.8], _bench["v"].Numbers("reward"));
        Assert.Equal([new DateTimeOffset(2024, 1, 31, 12, 0, 0, default).ToUnixTimeSeconds()], _bench["v"].Numbers("time"));
    }

    [Theory]
    [InlineData("error", Severity.Error)]
    [InlineData("warning", Severity.Warning)]
    public void An_unreadable_read_is_named_and_counted(string treatment, Severity severity)
    {
        _bench.RawFile("logs/A.csv", "tag,time\nX,2024-01-31 12:00:00\nX,2024-02-31 12:00:00\n,2024-01-31 12:05:00\n");
        _bench.RawFile("dumps/B.txt", "B\rX 01/31/24 12:10:00\rX 01/31/24 12:11:0");
        _bench.TryRun($"{Stage}{Dumps}bad_cells = '{treatment}'\n{Tables}bad_cells = '{treatment}'");

        var places = _bench
            .Findings.Where(finding => finding.Severity == severity)
            .Select(finding => $"{finding.File![^5..]} {finding.Line}");
        Assert.Equal(["B.txt 3", "A.csv 3", "A.csv 4"], places);
        Assert.Equal((2, 3), (_bench.Results["v.reads"], _bench.Results["v.unreadable_lines"]));
    }

    [Fact]
    public void A_clock_that_goes_back_is_reported_but_joined_downloads_are_not()
    {
        Dump("A", "X 0", "X 500", "X -7200", "X 600");
        Dump("B", "X 0", "X 500", "X 0", "X 500", "X 600");
        _bench.Run(Stage + Dumps);

        var jump = Assert.Single(_bench.Findings);
        Assert.Equal(("clock jump", "data/raw/test/dumps/A.txt", 4), (jump.Rule, jump.File, jump.Line));
        Assert.Contains("2 hours", jump.Message);
    }

    [Fact]
    public void A_new_log_parses_only_itself_and_stray_files_are_reported()
    {
        Dump("A", "X 0");
        _bench.Run(Stage + Dumps);
        Dump("B", "X 50");
        _bench
            .RawFile("dumps/A - Copy.txt", DumpText("A", "X 999"))
            .RawFile("dumps/C.log", DumpText("C", "X 999"))
            .Run(Stage + Dumps);

        Assert.StartsWith("1 of 2 pieces: dumps/B.txt", _bench.Outcomes.Single().Reason);
        Assert.Equal([50], Intervals);
        Assert.Equal(2, _bench.Findings.Count(finding => finding.Rule == "stray file"));
    }

    [Fact]
    public void Logs_longer_than_a_batch_lose_nothing()
    {
        Dump("A", [.. Enumerable.Range(0, 140_000).Select(read => $"{(read < 135_000 ? 'X' : 'Y')} {read * 31}")]);
        _bench.Given("tags", new TableBuilder("tag").Add("X").Build()).Run(Stage + "tags = 'tags'\n" + Dumps);

        Assert.Equal(Enumerable.Repeat(31.0, 134_999), Intervals);
        Assert.Equal(135_002, Assert.Single(_bench.Findings).Line);
    }

    [Fact]
    public void The_feeder_logs_give_their_known_counts()
    {
        foreach (var path in Directory.GetFiles(PublishedData.PathOf("rfid")))
        {
            _bench.RawFile($"dumps/{Path.GetFileName(path)}", File.ReadAllBytes(path));
        }

        var results = _bench.Run(Stage + Dumps).Results;
        Assert.Equal((15_978, 25, 7_378), (results["v.reads"], results["v.tags"], results["v.visits"]));
        Assert.Empty(_bench.Findings);
    }

    /// <param name="reads">Each a tag and its seconds after noon on 31 January 2024.</param>
    private static string DumpText(string reader, params string[] reads) =>
        string.Join(
            '\r',
            reads
                .Select(read => read.Split(' '))
                .Select(read =>
                    $"{read[0]} {new DateTime(2024, 1, 31, 12, 0, 0).AddSeconds(int.Parse(read[1])):MM/dd/yy HH:mm:ss}"
                )
                .Prepend(reader)
        );

    private void Dump(string reader, params string[] reads) => _bench.RawFile($"dumps/{reader}.txt", DumpText(reader, reads));

    private StageBench Trials(params (string Name, string Start)[] trials) =>
        _bench.Given(
            "trials",
            trials
                .Aggregate(new TableBuilder("trial", "start", "minutes"), (table, trial) =>
                    table.Add(trial.Name, trial.Start, 10)
                )
                .Build()
        );
}
