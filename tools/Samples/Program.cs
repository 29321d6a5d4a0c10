using Quadrat.Samples;
using Quadrat.Samples.OwnStudy;

// Run from the repository's root: dotnet run --project tools/Samples [PIPELINE...]
foreach (var sample in SampleCatalogue.All.Where(sample => args.Length == 0 || args.Contains(sample.Pipeline)))
{
    Write(Path.Combine("data", "raw", sample.Pipeline), SampleCatalogue.Labelled(sample));
}

if (args.Length == 0 || args.Contains(SedgeCensus.Folder))
{
    Write(SedgeCensus.Folder, SampleCatalogue.Examples());
}

static void Write(string folder, IReadOnlyDictionary<string, byte[]> files)
{
    foreach (var (name, bytes) in files)
    {
        var path = Path.Combine(folder, name);
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        File.WriteAllBytes(path, bytes);
        Console.WriteLine($"{path}: {bytes.Length} bytes");
    }
}
