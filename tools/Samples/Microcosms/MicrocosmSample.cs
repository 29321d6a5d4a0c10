using System.Text;
using Quadrat.Statistics.Randomness;

namespace Quadrat.Samples.Microcosms;

/// <summary>Jars of competing protists and rotifers in the design of Legault (2017), and two random environments.</summary>
public sealed class MicrocosmSample : ISample
{
    private const ulong Seed = 2013;

    public static IReadOnlyList<CompetitionJar> Jars { get; } = CompetitionJar.All(Seed);

    public string Pipeline => "stochastic";

    public IReadOnlyDictionary<string, byte[]> Generate() =>
        new Dictionary<string, byte[]>
        {
            ["jars.csv"] = Csv("jar,pairing,size,volume_ml,weaker,stronger", Jars.Select(jar => jar.Row)),
            ["competition_census.csv"] = Csv("jar,day,species,count,sample_ml,recount", Jars.SelectMany(jar => jar.Census)),
            ["monoculture_census.csv"] = Csv(
                "jar,species,day,count,sample_ml",
                Monoculture.All.SelectMany(kind => kind.Census(Seed))
            ),
            ["environments.csv"] = Csv("time,random1,random2", Environments()),
        };

    private static IEnumerable<string> Environments()
    {
        var random = new RandomStream(Seed);
        return Enumerable
            .Range(0, 101)
            .Select(time =>
                $"{time},{1.5 + Math.Sqrt(0.25) * random.NextNormal():F3},{1.5 + Math.Sqrt(0.5) * random.NextNormal():F3}"
            );
    }

    private static byte[] Csv(string header, IEnumerable<string> rows) =>
        Encoding.UTF8.GetBytes(string.Join('\n', rows.Prepend(header)) + '\n');
}
