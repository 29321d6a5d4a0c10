using System.Security.Cryptography;
using System.Text;
using Quadrat.Samples.OwnStudy;

namespace Quadrat.Samples;

/// <summary>Every simulated sample that ships with Quadrat.</summary>
public static class SampleCatalogue
{
    public static IReadOnlyList<ISample> All { get; } =
    [
        .. typeof(ISample)
            .Assembly.GetTypes()
            .Where(type => type is { IsAbstract: false } && type.IsAssignableTo(typeof(ISample)))
            .Select(type => (ISample)Activator.CreateInstance(type)!),
    ];

    /// <summary>A sample's files with the list of checksums by which reports know them as simulated.</summary>
    public static IReadOnlyDictionary<string, byte[]> Labelled(ISample sample) => Labelled(sample.Generate());

    /// <summary>The files that belong to no pipeline, for trying <c>quadrat add</c>.</summary>
    public static IReadOnlyDictionary<string, byte[]> Examples() =>
        Labelled(new Dictionary<string, byte[]> { [SedgeCensus.FileName] = Encoding.UTF8.GetBytes(new SedgeCensus().ToCsv()) });

    private static SortedDictionary<string, byte[]> Labelled(IReadOnlyDictionary<string, byte[]> generated)
    {
        var files = new SortedDictionary<string, byte[]>(generated.ToDictionary(), StringComparer.Ordinal);
        var label = new StringBuilder("# These files are simulated, not observed. Reports that use them say so.\n");
        foreach (var (name, bytes) in files)
        {
            label.Append($"{Convert.ToHexStringLower(SHA256.HashData(bytes))}  {name}\n");
        }

        files["SIMULATED.txt"] = Encoding.UTF8.GetBytes(label.ToString());
        return files;
    }
}
