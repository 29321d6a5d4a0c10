namespace Quadrat.Cli.Tests.Adding;

/// <summary>One census, written down in several ways, must always give the same individuals, deaths and recruits.</summary>
public sealed class CensusCodingTests : IDisposable
{
    private const int FirstYear = 2015;
    private const int LastYear = 2019;
    private const int Plants = 120;

    private static readonly List<Visit> Visits = [.. Enumerable.Range(0, Plants).SelectMany(VisitsOf)];
    private static readonly List<int> Years = [.. Enumerable.Range(FirstYear, LastYear - FirstYear + 1)];

    private readonly TestWorkspace _workspace = new();

    public void Dispose() => _workspace.Dispose();

    [Theory]
    [InlineData(",x", "@,", "@,", "--size ht --alive code")]
    [InlineData(",D", "@,S", "@,A", "--size ht --alive code")]
    [InlineData("-1,", "@,", "@,", "--size ht")]
    [InlineData("3,dead", "@,ok", "@,ok", "--size ht")]
    [InlineData(",D", "@,S", "@,A", "--stage code")]
    public void The_dead_are_found_however_they_are_marked(string dead, string young, string old, string options)
    {
        string Cells(Visit visit) => visit.Size is null ? dead : (visit.Age == 0 ? young : old).Replace("@", $"{visit.Size}");

        Expect(options, Put("a.csv", "tag,year,ht,code", Visits.Select(visit => $"{visit.Tag},{visit.Year},{Cells(visit)}")));
    }

    [Fact]
    public void A_code_that_is_new_at_the_last_census_is_not_taken_for_death()
    {
        static string Code(Visit visit) => visit.Size is null ? "D" : (visit.Year == LastYear ? "L" : "A");

        var rows = Visits.Select(visit => $"{visit.Tag},{visit.Year},{visit.Size},{Code(visit)}");
        Expect("--size ht --alive code", Put("a.csv", "tag,year,ht,code", rows));
    }

    [Fact]
    public void A_next_size_is_known_though_it_is_rounded()
    {
        var rows =
            from visit in Visits
            where visit is { Size: not null, Year: < LastYear }
            let next = SizeOf(visit.Tag, visit.Year + 1)
            select $"{visit.Tag},{visit.Year},{visit.Size + 0.0001},{next}";

        Add("--size ht", Put("a.csv", "tag,year,ht,later", rows)).Expect(0, "later repeats what the individual's next row says");
    }

    [Fact]
    public void A_letter_for_death_is_known_in_a_column_of_next_stages()
    {
        static string Stage(int age) => age % 2 == 0 ? "A" : "B";

        var rows =
            from visit in Visits
            where visit is { Size: not null, Year: < LastYear }
            let fate = SizeOf(visit.Tag, visit.Year + 1) is null ? "D" : Stage(visit.Age + 1)
            select $"{visit.Tag},{visit.Year},{Stage(visit.Age)},{fate}";

        var added = Add("--stage stage", Put("a.csv", "tag,year,stage,fate", rows));

        added.Expect(0, $"with {Visits.Count(visit => visit.Size is null)} deaths");
    }

    [Fact]
    public void Yearly_files_are_joined_though_a_column_was_added()
    {
        string FileOf(int year)
        {
            var rows = Visits.Where(visit => visit.Year == year).Select(visit => $"{visit.Tag},{visit.Size}");
            return year < 2018
                ? Put($"c{year}.csv", "tag,ht", rows)
                : Put($"c{year}.csv", "Tag,Ht,notes", rows.Select(row => $"{row},"));
        }

        Expect("--size ht", [.. Years.Select(FileOf)]);
    }

    [Fact]
    public void Tags_that_start_again_in_each_sites_file_stay_apart()
    {
        IEnumerable<string> Rows(int half) =>
            Visits.Where(visit => visit.Tag / 60 == half).Select(visit => $"{visit.Tag % 60},{visit.Year},{visit.Size}");

        Expect("--size ht", Put("north.csv", "tag,year,ht", Rows(0)), Put("south.csv", "tag,year,ht", Rows(1)));
    }

    [Theory]
    [InlineData("tag,ht15,ht16,ht17,ht18,ht19")]
    [InlineData("tag,ht2015,ht_2016,ht_2017,Ht 2018,Ht 2019")]
    public void A_column_for_each_year_is_found_however_it_is_spelled(string header)
    {
        var rows = Enumerable
            .Range(0, Plants)
            .Select(tag => $"{tag},{string.Join(',', Years.Select(year => SizeOf(tag, year)))}");
        Expect("--size ht", Put("a.csv", header, rows));
    }

    /// <summary>Most recruits die in their first year, and the founders live long.</summary>
    private static IEnumerable<Visit> VisitsOf(int tag)
    {
        var isFounder = tag % 3 == 0;
        var born = isFounder ? FirstYear : FirstYear + 1 + tag % 4;
        var lifespan = tag % 7 == 0 ? 2 : 1;
        lifespan = isFounder && tag % 5 > 0 ? 9 : lifespan;
        for (var age = 0; age <= lifespan && born + age <= LastYear; age++)
        {
            var size = age == lifespan ? null : (double?)(2 + 3 * age + (tag * (age + 3) % 17) / 4.0);
            yield return new Visit(tag, born + age, isFounder ? age + 1 : age, size);
        }
    }

    private static double? SizeOf(int tag, int year) => Visits.Find(visit => visit.Tag == tag && visit.Year == year)?.Size;

    private string Put(string name, string header, IEnumerable<string> rows)
    {
        _workspace.Write(name, string.Join('\n', rows.Prepend(header)));
        return _workspace.PathOf(name);
    }

    private CommandResult Add(string options, params string[] files) =>
        _workspace.Quadrat(["add", "p", .. files, "--individual", "tag", "--time", "year", .. options.Split(' ')]);

    private void Expect(string options, params string[] files)
    {
        var deaths = Visits.Count(visit => visit.Size is null);
        var recruits = Visits.Count(visit => visit.Age == 0);
        Add(options, files).Expect(0, $"{Plants} individuals", $"over 5 censuses, with {deaths} deaths and {recruits} recruits");
    }

    /// <param name="Size">Null at the census that finds the plant dead.</param>
    private sealed record Visit(int Tag, int Year, int Age, double? Size);
}
