using Quadrat.Samples;

// Run from the repository's root: dotnet run --project tools/Samples [PIPELINE...]
foreach (var sample in SampleCatalogue.All.Where(sample => args.Length == 0 || args.Contains(sample.Pipeline)))
{
    foreach (var (name, bytes) in SampleCatalogue.Labelled(sample))
    {
        var path = Path.Combine("data", "raw", sample.Pipeline, name);
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        File.WriteAllBytes(path, bytes);
        Console.WriteLine($"{path}: {bytes.Length} bytes");
    }
}
