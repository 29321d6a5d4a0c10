using System.Security.Cryptography;
using System.Text;

namespace Quadrat.Samples;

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
    public static IReadOnlyDictionary<string, byte[]> Labelled(ISample sample)
    {
        var files = new SortedDictionary<string, byte[]>(sample.Generate().ToDictionary(), StringComparer.Ordinal);
        var label = new StringBuilder("# These files are simulated, not observed. Reports that use them say so.\n");
        foreach (var (name, bytes) in files)
        {
            label.Append($"{Convert.ToHexStringLower(SHA256.HashData(bytes))}  {name}\n");
        }

        files["SIMULATED.txt"] = Encoding.UTF8.GetBytes(label.ToString());
        return files;
    }
}
