using Quadrat.Statistics.Randomness;

namespace Quadrat.Samples.Beetles;

/// <summary>The spread experiment and its two assays, in the layouts of White, Cox, Melbourne and Hastings (2019).</summary>
internal sealed class SpreadStudy(RandomStream random)
{
    private const int Patches = 6;
    private const int MostCounted = 55;
    private const int FirstLostGeneration = 5;

    private static readonly double[] HarvestRates = [0, 0.25, 0.5, 0.75];
    private static readonly int[] SpreadHours = [1, 6, 24];
    private static readonly int[] AssayHours = [1, 6, 12, 24, 48];
    private static readonly int[] AssayFounders = [2, 4, 8, 16, 32, 64, 100, 150, 300, 500, 750, 1000];

    public IEnumerable<string> Spread() =>
        (
            from rate in HarvestRates
            from hours in SpreadHours
            from landscape in Enumerable.Range(1, 10)
            from row in Expand(rate, hours, landscape)
            orderby row.Generation
            select row.Text
        ).Prepend("hRate,dTime,landscape,patch,gen,count,harvest");

    public IEnumerable<string> DispersalAssay()
    {
        yield return "dTime,landscape,patch,date_opened,initial_count,total_count,total_w50,total_weight,"
            + "pupae,larvae,dead adults";
        foreach (var (hours, landscape) in AssayHours.SelectMany(_ => Enumerable.Range(1, 12), ValueTuple.Create))
        {
            // Landscapes differ a little, as real ones do, which the multinomial does not allow for.
            var beetle = BeetleTruth.Assayed with
            {
                Diffusion = BeetleTruth.Assayed.Diffusion * (1 + 0.25 * random.NextNormal()),
            };
            var grown = Beetle.Founded(Patches, beetle.Offspring(75, 0, random));
            foreach (var (patch, count) in beetle.Disperse(grown, hours / 24.0, random).Index())
            {
                var date = landscape <= 6 ? "3/4/24" : "3/11/24";
                yield return $"{hours},{landscape},{patch + 1},{date},{(patch == 0 ? 75 : 0)},{Weighed(count)},0,0,0";
            }
        }
    }

    public IEnumerable<string> GrowthAssay() =>
        (
            from block in Enumerable.Range(1, 6)
            from founders in AssayFounders
            let weight = founders < 300 ? "NA" : $"{founders * 0.0027:0.####}"
            let offspring = Weighed(BeetleTruth.Assayed.Offspring(founders, 0, random))
            select $"{founders},{weight},{block},{block * 4}-Mar,{offspring},0.0027,yes"
        ).Prepend(
            "\uFEFFinitial_count,initial_weight,landscape,date,total_count,total_w50,total_weight,"
                + "initial_weight_per_beetle,weight_per_beetle_from_actual_week"
        );

    private IEnumerable<(int Generation, string Text)> Expand(double rate, int hours, int landscape)
    {
        var counts = Beetle.Founded(Patches, 20);
        for (var generation = 0; generation <= 6; generation++)
        {
            var harvest = Array.ConvertAll(counts, count => generation == 0 ? 0 : (int)Math.Ceiling(rate * count));
            foreach (var (patch, count) in counts.Index())
            {
                var cells = landscape > 8 && generation >= FirstLostGeneration ? "NA,0" : $"{count},{harvest[patch]}";
                yield return (generation, $"{rate},{hours},{landscape},{patch + 1},{generation},{cells}");
            }

            counts = BeetleTruth.Assayed.Generation(
                [.. counts.Zip(harvest, (all, taken) => all - taken)],
                null,
                hours / 24.0,
                random
            );
        }
    }

    /// <summary>The cells total_count, total_w50 and total_weight: a crowded patch is weighed and not counted.</summary>
    private string Weighed(int count)
    {
        var each = 0.0026 + 0.0001 * random.NextNormal();
        return count switch
        {
            0 => "0,0,0",
            <= MostCounted => $"{count},NA,{count * each:0.####}",
            _ => $"NA,{50 * each:0.####},{count * each:0.####}",
        };
    }
}
