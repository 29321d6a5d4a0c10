using System.Text.RegularExpressions;
using Quadrat.Ingest.Sources;

namespace Quadrat.Ingest.Drafting;

/// <summary>The headings of a wide file that differ only in their census, as size_2019 and Size 2020 do.</summary>
internal sealed partial class HeadingSeries
{
    /// <summary>Years of two digits that lie further apart have crossed a century, and would be put in the wrong order.</summary>
    private const int WidestSpanOfShortNumbers = 50;

    private readonly Dictionary<string, string> _patterns = [];

    private HeadingSeries(IEnumerable<string> headings, Regex census)
    {
        string WithoutCensus(string heading) => census.Replace(heading, "*", 1);

        var alike = headings.Distinct().Where(heading => census.IsMatch(heading));
        var groups = alike.GroupBy(heading => Header.Fold(WithoutCensus(heading)).Replace(" ", ""));
        foreach (var series in groups.Where(series => series.Count() > 1))
        {
            foreach (var heading in series)
            {
                // The reader lets a gap in the pattern be left out, but not added.
                _patterns[heading] = WithoutCensus(series.MaxBy(spelling => spelling.Length)!);
            }
        }
    }

    public bool Exist => _patterns.Count > 0;

    [GeneratedRegex("(?<![0-9])[0-9]{1,2}$")]
    private static partial Regex ShortNumber { get; }

    public static HeadingSeries OfYears(string[] headings) => new(headings, Names.Year);

    /// <summary>For headings such as ht19 and ht20, or dbh1 and dbh2.</summary>
    public static HeadingSeries OfShortNumbers(string[] headings)
    {
        var series = new HeadingSeries(headings, ShortNumber);
        var numbers = series._patterns.Keys.Select(heading => int.Parse(ShortNumber.Match(heading).Value)).DefaultIfEmpty();
        return numbers.Max() - numbers.Min() <= WidestSpanOfShortNumbers ? series : new HeadingSeries([], ShortNumber);
    }

    public static HeadingSeries Of(string[] headings) =>
        OfYears(headings) is { Exist: true } years ? years : OfShortNumbers(headings);

    /// <summary>The heading with * in place of its census; null if it is in no series.</summary>
    public string? PatternOf(string heading) => _patterns.GetValueOrDefault(heading);
}
