using MathNet.Numerics.Distributions;
using Quadrat.Statistics.Randomness;
using Row = System.Collections.Generic.Dictionary<string, object?>;

namespace Quadrat.Samples.Cholla;

/// <summary>
/// Writes visits down as a field crew would: one row a plant and transition, with habits that drift over the years.
/// </summary>
internal sealed class CensusSheet(RandomStream random)
{
    private static readonly string[][] Spellings =
    [
        ["vacant", "VAC", "vav"],
        ["crem", "CREM", "C"],
        ["liom", "LIOM", "L"],
        ["for", "FOR", "unk"],
    ];

    private static readonly double[] HerbivoreChance = [0.14, 0.1, 0.04, 0.12];

    private static readonly string[] Comments = ["RETAGGED", "mostly dead", "leaning, under juniper", "tag buried"];

    public IEnumerable<Row> Rows(Cactus cactus, int lastYear)
    {
        var written = cactus
            .Visits.Where(visit => ChollaSample.HadCensus(visit.Key))
            .ToDictionary(visit => visit.Key, visit => Write(visit.Value, visit.Key));
        var firstYear = cactus.Visits.Keys.First();
        if (cactus.Origin != Origin.Founder)
        {
            var row = Start(cactus, ChollaSample.HadCensus(firstYear - 1) ? firstYear - 1 : firstYear - 2);
            row[cactus.Origin == Origin.Recruit ? "Recruit" : "Newplant"] = 1;
            yield return Fill(row, written[firstYear], "_t1");
        }

        foreach (var (year, cells) in written.Where(visit => visit.Key < lastYear || lastYear == ChollaSample.LastYear))
        {
            var row = Fill(Start(cactus, year), cells, "_t");
            if (year < lastYear)
            {
                var next = written.GetValueOrDefault((int)row["Year_t1"]!);
                row["Survival_t1"] = next is null ? 0 : 1;
                Fill(row, next ?? [], "_t1");
                CountHerbivores(row, cactus.Visits.GetValueOrDefault((int)row["Year_t1"]!));
                row["comments"] = random.NextDouble() < 0.02 ? Comments[random.Next(Comments.Length)] : null;
            }

            yield return row;
        }
    }

    /// <summary>A seedling in a seed-addition plot, where the tag is the plot's name.</summary>
    public Row Sown(string plot, Visit seedling, int year)
    {
        var row = Fill(Start(new Cactus(plot, plot, Origin.Recruit, []), year), Write(seedling, year), "_t");
        row["Recruit"] = 1;
        row["Survival_t1"] = random.Next(2);
        row["Goodbuds_t"] = null;
        row["TotFlowerbuds_t"] = null;
        row["ABFlowerbuds_t"] = null;
        return row;
    }

    private static Row Start(Cactus cactus, int year) =>
        new()
        {
            ["Plot"] = cactus.Plot,
            ["TagID"] = cactus.Tag,
            ["Transplant"] = 0,
            ["Year_t"] = year,
            ["Year_t1"] = ChollaSample.HadCensus(year + 1) ? year + 1 : year + 2,
            ["Recruit"] = 0,
            ["Newplant"] = 0,
        };

    private static Row Fill(Row row, Row cells, string suffix)
    {
        foreach (var (name, cell) in cells)
        {
            row[name + suffix] = cell;
        }

        return row;
    }

    private Row Write(Visit visit, int year)
    {
        var isVacant = visit.Partner == Partner.Vacant;
        var usualSpelling = year < 2019 ? 0 : 1;
        var spelling = random.NextDouble() < 0.02 ? 2 : usualSpelling;
        var countedAnts = year != 2010;
        return new Row
        {
            ["Height"] = visit.Height,
            ["Width"] = visit.Width,
            ["Perp"] = visit.Perp,
            ["NS"] = Poisson.Sample(random, 0.1 + visit.Height / 15),
            ["Goodbuds"] = visit.GoodBuds,
            ["TotFlowerbuds"] = year < 2009 ? visit.GoodBuds + visit.AbortedBuds : null,
            ["ABFlowerbuds"] = year is >= 2009 and <= 2012 ? null : visit.AbortedBuds,
            ["Antcount"] = countedAnts ? Ants(isVacant) : null,
            ["Ant_sp"] = isVacant && countedAnts && year < 2019 ? null : Spellings[(int)visit.Partner][spelling],
        };
    }

    private int Ants(bool isVacant) => isVacant ? 0 : 1 + CactusPopulation.NegativeBinomial(random, 8, 1);

    private void CountHerbivores(Row row, Visit? visit)
    {
        var year = (int)row["Year_t1"]!;
        (string Column, int Since, double Share)[] counts =
        [
            ("NP_adult", 2017, 0.4),
            ("NP_juv", 2017, 0.6),
            ("MA", 2017, 0.15),
            ("CV", 2021, 0.4),
            ("WVL", 2022, 0.5),
        ];
        foreach (var (column, _, share) in counts.Where(count => visit is not null && year >= count.Since))
        {
            var isFound = random.NextDouble() < share * HerbivoreChance[(int)visit!.Partner];
            row[column] = isFound ? 1 + Poisson.Sample(random, 0.8) : 0;
        }

        if (visit is not null && year >= 2022)
        {
            row["Damage"] = random.NextDouble() < 0.5 * HerbivoreChance[(int)visit.Partner] ? 1 : 0;
        }
    }
}
