using System.Text;
using MathNet.Numerics.Distributions;
using Quadrat.Statistics.Randomness;

namespace Quadrat.Samples.Coexistence;

/// <summary>
/// A species' true Beverton–Holt fecundity in one environment. <paramref name="Alpha"/> is by neighbour, in the species' order.
/// </summary>
public sealed record Fecundity(double Lambda, params double[] Alpha);

/// <summary>A response-surface experiment in the layout of Cervantes-Loreto et al. (2023).</summary>
public sealed class CoexistenceSample : ISample
{
    public const string FileName = "VEROvTRCY.FinalDatasetFromAIP.csv";
    public const double Shape = 4;

    private const double OtherAlpha = 0.02;

    private static readonly string[] Codes = ["V", "T", "W"];
    private static readonly double[] Establishment = [0.6, 0.4, 0.5];
    private static readonly Dictionary<char, int> SeedsSown = new()
    {
        ['0'] = 0,
        ['I'] = 5,
        ['L'] = 15,
        ['M'] = 30,
        ['H'] = 60,
    };

    // The focal species' density, then its rival's.
    private static readonly string[] Treatments = ["I0", "L0", "M0", "H0", "IM", "IH", "MM", "MH"];

    public string Pipeline => "coexistence";

    /// <summary>
    /// The first two species coexist in the open, and the second wins in the woody. The rest is for larger designs.
    /// </summary>
    public static Fecundity Truth(int species, string environment) =>
        (species, environment) switch
        {
            (0, "open") => new(12, 0.09, 0.02, 0.03),
            (1, "open") => new(25, 0.03, 0.14, 0.03),
            (0, "woody") => new(7, 0.04, 0.09, 0.03),
            (1, "woody") => new(22, 0.03, 0.06, 0.03),
            (0, _) => new(24, 0.05, 0.03, 0.03),
            (1, _) => new(6, 0.1, 0.1, 0.03),
            _ => new(18, 0.02, 0.02, 0.12),
        };

    /// <summary>
    /// The file for two or three species in any environments. A third species has the code W and the column Nw.1.
    /// </summary>
    public static string Experiment(int speciesCount, params string[] environments)
    {
        var random = new RandomStream(2023);
        var plots =
            from replicate in Enumerable.Range(1, 4)
            from environment in environments
            from origin in environments.Take(2)
            from focal in Enumerable.Range(0, speciesCount)
            from rival in Enumerable.Range(0, speciesCount).Except([focal])
            from treatment in Treatments
            select (replicate, environment, origin, focal, rival, treatment);
        var text = new StringBuilder($"label,Nv,Nt,Nv.1,Nt.1{(speciesCount > 2 ? ",Nw.1" : "")},totalother,focal,").Append(
            "Original.Env,Exp.Env,replicate,Veroseeds.planted,TRCYseeds.planted,number.of.seeds\n"
        );
        foreach (var (index, (replicate, environment, origin, focal, rival, treatment)) in plots.Index())
        {
            var sown = Enumerable.Repeat('0', speciesCount).ToArray();
            sown[focal] = treatment[0];
            sown[rival] = treatment[1];
            int[] plants = [.. sown.Select((density, i) => Established(density, i, i == focal, random))];
            var others = Poisson.Sample(random, Gamma.Sample(random, 2, 1 / 3.0));
            var seeds = index % 90 == 64 ? "NA" : $"{Seeds(Truth(focal, environment), plants, others, random)}";
            text.Append($"{index + 1},{sown[0]},{sown[1]},{string.Join(',', plants)},{others},{Codes[focal]},")
                .Append($"{origin},{environment},{replicate},{SeedsSown[sown[0]]},{SeedsSown[sown[1]]},{seeds}\n");
        }

        return text.ToString();
    }

    public IReadOnlyDictionary<string, byte[]> Generate() =>
        new Dictionary<string, byte[]> { [FileName] = Encoding.UTF8.GetBytes(Experiment(2, "open", "woody")) };

    private static int Established(char density, int species, bool isFocal, Random random) =>
        density == 'I' ? 1 : Math.Max(isFocal ? 1 : 0, Binomial.Sample(random, Establishment[species], SeedsSown[density]));

    private static int Seeds(Fecundity truth, int[] plants, int others, Random random)
    {
        var mean = truth.Lambda / (1 + plants.Zip(truth.Alpha, (count, alpha) => count * alpha).Sum() + OtherAlpha * others);
        return Poisson.Sample(random, mean * Gamma.Sample(random, Shape, Shape));
    }
}
