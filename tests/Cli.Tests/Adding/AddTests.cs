using Quadrat.Support;

namespace Quadrat.Cli.Tests.Adding;

public sealed class AddTests : IDisposable
{
    private readonly TemporaryFolder _desk = new();
    private readonly TestWorkspace _workspace = new();

    public void Dispose()
    {
        _desk.Dispose();
        _workspace.Dispose();
    }

    [Fact]
    public void The_draft_has_types_units_codes_a_key_and_a_period()
    {
        var rows = Enumerable
            .Range(0, 40)
            .Select(row =>
                $"{row / 20};{row % 10:000};{2020 + row / 10 % 2};{(row == 5 ? "-999" : $"{row},5")};"
                + (row % 2 == 0 ? "sun;" : "shade;")
                + (row % 3 == 0 ? "no" : "yes")
            );
        var file = Put(
            "Census 2021.csv",
            $"Sedges of the fen\n\nPlot;Tag;Year;Height (cm);Light;Grazed?\n{string.Join('\n', rows)}\n"
        );

        _workspace.Quadrat("add", "p", file).Expect(0, "40 rows and 6 columns", "height: -999", "Next: quadrat check p");

        string[] expected =
        [
            "key = [\"plot\", \"tag\", \"year\"]",
            "period = \"year\"",
            "height = { type = \"real\", header = \"Height (cm)\", unit = \"cm\", min = 0, missing = [\"-999\"] }",
            "light = { type = \"text\", values = [\"shade\", \"sun\"] }",
            "grazed = { type = \"boolean\", header = \"Grazed?\" }",
        ];
        Assert.All(expected, line => Assert.Contains(line, _workspace.Read("pipelines/p.toml")));
        _workspace.Quadrat("check").Expect(0, "0 errors, 0 warnings");
        Assert.Equal("007,7.5", Query("SELECT tag, height FROM p_census WHERE _line = 11"));
    }

    /// <summary>In each row, @ stands for the row's number, from 1 to 30.</summary>
    [Theory]
    [InlineData("", "A,@,2020", "column_2")]
    [InlineData("READER7\r", "06200F @ 01/18/16 13:46:06", "column_2")]
    [InlineData("site,1,2,3,4\n", "s@,@,0,0,0", "x1")]
    [InlineData("tag,h,h,,N,n,order,_line\n", "t@,0,@,x,3,4,5,6", "h_2")]
    [InlineData("tag,2019,,2020,\n,height,width,height,width\n", "t@,1,2,@,4", "x2020_height")]
    [InlineData("Site,North\nDate,2020-01-01\n\nplot,tag,h,w,d\n,,cm,cm,cm\n", "1,t@,@,2,3", "h")]
    [InlineData("\"sp\" \"h\"\n", "\"@\" \"Poa annua\" @", "h")]
    [InlineData("tag\th\n", "t@\t@ cm", "h")]
    [InlineData("tag,date,n,total\n", "t@,6/5/2020,@,\"1,234\"", "n")]
    [InlineData("tag,n,note\nt0,0,a,b\n", "t@,@,", "n")]
    [InlineData("tag,n\nt0,about 3\n", "t@,@", "n")]
    [InlineData("\"a\"\"]\n[stage.x]\",b''',高さ\n", "\"x\"\"\\\",1,@", "高さ")]
    public void A_draft_passes_the_check_and_reads_every_row(string top, string row, string column)
    {
        var file = Put(
            "sheet.csv",
            top + string.Concat(Enumerable.Range(1, 30).Select(number => $"{row.Replace("@", $"{number}")}\n"))
        );

        _workspace.Quadrat("add", "p", file);
        _workspace.Quadrat("check");

        Assert.Equal("465", Query($"SELECT CAST(sum(\"{column}\") AS INTEGER) FROM p_sheet"));
    }

    [Fact]
    public void Files_of_one_layout_are_joined_but_a_later_release_is_not()
    {
        string[] files =
        [
            Put("plot_2019.csv", "tag,height\na,1\nb,2\n"),
            Put("plot_2020.csv", "height,tag\n3,a\n"),
            Put("seeds.csv", "tag,seeds\na,1\n"),
            Put("seeds_v2.csv", "tag,seeds\na,1\nb,2\n"),
            Put("blank.csv", "tag,seeds\n"),
        ];

        _workspace.Quadrat(["add", "p", .. files]).Expect(0, "blank.csv holds no row");
        _workspace.Quadrat("check");

        Assert.Equal("2019,a,1 2019,b,2 2020,a,3", Query("SELECT year, tag, height FROM p_plot"));
        Assert.Equal("1", Query("SELECT count(*) FROM p_seeds"));
    }

    [Fact]
    public void It_adds_to_a_pipeline_without_touching_what_is_there()
    {
        const string Own = "# mine\r\n[stage.census]\r\nkind = \"ingest\"\r\nfiles = \"c_*.csv\"\r\ncolumns.tag = \"text\"";
        _workspace.Write("pipelines/p.toml", Own);

        _workspace.Quadrat("add", "p", Put("c_2020.csv", "tag\na\n")).Expect(0, "needs no new stage");
        Assert.Equal(Own, _workspace.Read("pipelines/p.toml"));

        _workspace.Quadrat("add", "p", Put("census.csv", "year,rain\n2020,3\n")).Expect(0, "census_2: 1 row");
        Assert.StartsWith(Own, _workspace.Read("pipelines/p.toml"));
        _workspace.Quadrat("check");

        var before = _workspace.Checksums("data/raw");
        _workspace.Try("add", "p", Put("census.csv", "year,rain\n2020,4\n")).Expect(2, "never overwritten");
        Assert.Equal(before, _workspace.Checksums("data/raw"));
    }

    [Theory]
    [InlineData("", "", 3, "no table")]
    [InlineData("tag,year,height\na,1,2\n", "--size height", 2, "also needs --individual and --time")]
    [InlineData("tag,year,height\na,1,2\n", "--individual tag --time year --size hight", 2, "Did you mean \"height\"?")]
    [InlineData("tag,year,height\na,1,tall\n", "--individual tag --time year --size height", 2, "needs a column of numbers")]
    [InlineData("tag,year,height\na,wet,2\n", "--individual tag --time year --size height", 2, "needs years")]
    [InlineData("tag,year,height\na,1,2\n", "--individual tag --time year --size height", 2, "too few for a model")]
    public void A_refusal_writes_nothing(string text, string options, int exitCode, string message)
    {
        string[] words = ["add", "p", Put("a.csv", text), .. options.Split(' ', StringSplitOptions.RemoveEmptyEntries)];

        _workspace.Try(words).Expect(exitCode, message);

        Assert.Empty(Directory.GetFileSystemEntries(_workspace.Root));
    }

    [Fact]
    public void Answers_in_a_terminal_give_the_draft_that_options_do()
    {
        var file = Repository.PathOf("examples/sedge.csv");
        using var output = new StringWriter();
        var terminal = new Terminal(output, output) { In = new StringReader("\n\n\nhight\nheight\n\n\n") };

        Assert.Equal(0, App.Run(["add", "p", file, "-C", _desk.Root], terminal));
        _workspace.Quadrat(["add", "p", file, .. AddedModelTests.SedgeOptions]);

        Assert.Contains("Did you mean \"height\"?", output.ToString());
        Assert.Equal(_workspace.Read("pipelines/p.toml"), _desk.Read("pipelines/p.toml"));
    }

    [Theory]
    [Trait("Category", "Long")]
    [InlineData("lichen", "vulpicida_raw_data", "count(*), count(t1), sum(survival)", "1621,1542,1542")]
    [InlineData("orchid", "orchis_ipm_data", "count(*), sum(dormant), min(number_leaves)", "4464,54,0")]
    [InlineData("pike", "pike_growth_data", "count(*), min(year), CAST(max(length) AS INTEGER)", "34440,1944,110")]
    public void Real_files_become_clean_tables(string study, string stage, string summary, string asInR)
    {
        var files = Directory.GetFiles(PublishedData.PathOf(study), "*.csv");

        var tables = _workspace.Quadrat(["add", "p", .. files, "--json"]).Json["tables"]!.AsArray();
        _workspace.Run();

        Assert.Equal(asInR, Query($"SELECT {summary} FROM p_{stage}"));
        Assert.Equal(files.Select(file => File.ReadLines(file).Count() - 1), tables.Select(table => (int)table!["rows"]!));
    }

    private string Put(string name, string text)
    {
        _desk.Write(name, text);
        return _desk.PathOf(name);
    }

    private string Query(string sql) => string.Join(' ', _workspace.Quadrat("query", sql).Output.Trim().Split('\n').Skip(1));
}
