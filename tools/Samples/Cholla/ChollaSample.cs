using System.Text;
using Quadrat.Statistics.Randomness;
using Row = System.Collections.Generic.Dictionary<string, object?>;

namespace Quadrat.Samples.Cholla;

/// <summary>A cactus census, an earlier release of it, and the seed experiments, all from <see cref="ChollaTruth"/>.</summary>
public sealed class ChollaSample : ISample
{
    public const int FirstYear = 2004;
    public const int LastYear = 2023;

    private const ulong Seed = 2004;
    private const int EarlierRelease = 2021;

    private static readonly string[] VisitColumns =
    [
        "Height",
        "Width",
        "Perp",
        "NS",
        "Goodbuds",
        "TotFlowerbuds",
        "ABFlowerbuds",
        "Antcount",
        "Ant_sp",
    ];

    public string Pipeline => "cholla";

    public static bool HadCensus(int year) => year != 2020;

    public static string CensusName(int lastYear) => $"cholla_demography_{FirstYear}{lastYear}.csv";

    /// <summary>The census as it stood after a year's visit. Earlier releases have older headers and uncorrected slips.</summary>
    public static byte[] Census(int lastYear)
    {
        var rows = AllRows().Where(row => lastYear == LastYear || (int)row["Year_t1"]! <= lastYear).ToList();
        AddSlips(rows, isLatest: lastYear == LastYear);
        string[] columns =
        [
            "Plot",
            "TagID",
            "Transplant",
            "Year_t",
            .. VisitColumns.Select(name => name + "_t"),
            "Year_t1",
            "Recruit",
            "Newplant",
            "Survival_t1",
            .. VisitColumns.Select(name => name + "_t1"),
            "NP_adult",
            "NP_juv",
            .. lastYear >= EarlierRelease ? ["CV", "WVL", "Damage"] : Array.Empty<string>(),
            "MA",
            "comments",
        ];
        var header = string.Join(',', columns.Select(name => lastYear == EarlierRelease && name == "Year_t1" ? "1" : name));
        var lines = rows.Select(row => string.Join(',', columns.Select(name => Quote($"{row.GetValueOrDefault(name)}"))));
        return Bytes(lines.Prepend(lastYear <= EarlierRelease ? header.Replace("Ant_sp", "Antsp") : header));

        static string Quote(string cell) => cell.Contains(',') ? $"\"{cell}\"" : cell;
    }

    public IReadOnlyDictionary<string, byte[]> Generate()
    {
        var experiments = new SeedExperiments(new RandomStream(Seed, 2));
        return new Dictionary<string, byte[]>
        {
            [CensusName(LastYear)] = Census(LastYear),
            [$"earlier/{CensusName(EarlierRelease)}"] = Census(EarlierRelease),
            ["JO_fruit_data_final_dropplant0.csv"] = Bytes(experiments.Fruits()),
            ["FruitSurvival.csv"] = Bytes(experiments.FruitSurvival()),
            ["Germination.csv"] = Bytes(experiments.Germination()),
            ["PrecensusSurvival.csv"] = Bytes(experiments.SeedlingSurvival()),
        };
    }

    private static IEnumerable<Row> AllRows()
    {
        var population = new CactusPopulation(new RandomStream(Seed, 0));
        var sheet = new CensusSheet(new RandomStream(Seed, 1));
        var rows = new List<Row>();
        for (var transect = 1; transect <= 3; transect++)
        {
            rows.AddRange(
                population.Plot($"T{transect}", "AD", FirstYear, 2007, 18).SelectMany(plant => sheet.Rows(plant, 2007))
            );
            rows.AddRange(
                Enumerable.Range(0, 3).Select(index => sheet.Sown($"HT{transect}B{1 + index / 2}", population.Seedling(), 2005))
            );
        }

        for (var plot = 1; plot <= 6; plot++)
        {
            rows.AddRange(population.Plot($"{plot}", "", 2009, LastYear, 32).SelectMany(plant => sheet.Rows(plant, LastYear)));
        }

        return rows.OrderBy(row => (int)row["Year_t"]!);
    }

    /// <summary>One of each kind of slip that real releases hold, in the same rows of every release.</summary>
    private static void AddSlips(List<Row> rows, bool isLatest)
    {
        var tended = rows.Where(row => row.GetValueOrDefault("Antcount_t") is > 0 && row.GetValueOrDefault("Height_t1") is > 30.0)
            .ToList();
        tended[40]["Survival_t1"] = 2;
        tended[90]["Ant_sp_t"] = "dropoff";
        tended[140]["Ant_sp_t"] = "small, black";
        tended[190]["Ant_sp_t"] = $"{tended[190]["Ant_sp_t"]} ";
        tended[240]["Perp_t1"] = 0;
        if (!isLatest)
        {
            tended[290]["Antcount_t"] = "4,5";
            tended[340]["Antcount_t"] = "2-Jan";
            tended[390]["Height_t1"] = 10 * (double)tended[390]["Height_t1"]!;
        }

        rows.Insert(rows.IndexOf(tended[440]), tended[440]);
        rows.Add(new Row { ["comments"] = "tag found on the ground" });
    }

    private static byte[] Bytes(IEnumerable<string> lines) => Encoding.UTF8.GetBytes(string.Join('\n', lines) + '\n');
}
