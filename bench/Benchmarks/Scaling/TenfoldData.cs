using System.Text.RegularExpressions;

namespace Quadrat.Benchmarks.Scaling;

/// <summary>Time and peak memory on the real data and on ten times as many census rows, bees or posterior draws.</summary>
internal static partial class TenfoldData
{
    public static IEnumerable<string> Run(Bench bench)
    {
        bench.InitPublished("cholla", "foraging");
        string[] fit = ["run", "cholla/fit-survival", "--force"];
        bench.Quadrat("check");
        yield return Compare(bench, "posterior draws (survival fit)", fit, "pipelines/cholla.toml", toml =>
            toml.Replace("[stage.fit-survival]\n", "[stage.fit-survival]\ndraws = 10000\n")
        );

        var census = Directory.GetFiles(bench.PathOf("data/raw/cholla"), "cholla_demography_*").Single();
        yield return Compare(bench, "census rows (whole pipeline)", ["run", "cholla", "--force"], census, WithTenOfEach);

        var intervals = Directory.GetFiles(bench.PathOf("data/raw/foraging"), "*foraging_data*").Single();
        yield return Compare(
            bench,
            "bees (null fit)",
            ["run", "foraging/fit-null", "--force"],
            intervals,
            WithTenOfEach
        );
    }

    private static string Compare(Bench bench, string what, string[] command, string file, Func<string, string> enlarge)
    {
        var original = File.ReadAllBytes(bench.PathOf(file));
        var small = bench.Quadrat(command);
        bench.Edit(file, enlarge);
        var large = bench.Quadrat(command);
        File.WriteAllBytes(bench.PathOf(file), original);
        return $"{what}: {small}; tenfold {large}: {large.CpuSeconds / small.CpuSeconds:0.0} times the CPU, "
            + $"{large.PeakMegabytes / small.PeakMegabytes:0.0} times the memory";
    }

    /// <summary>Both files name the individual in their second column; each copy of it gets a name of its own.</summary>
    private static string WithTenOfEach(string csv)
    {
        var parts = csv.TrimEnd().Split('\n', 2);
        return string.Join(
            '\n',
            Enumerable.Range(0, 10).Select(copy => SecondCell.Replace(parts[1], $"${{0}}c{copy}_")).Prepend(parts[0])
        );
    }

    [GeneratedRegex("^[^,\n]*,\"?", RegexOptions.Multiline)]
    private static partial Regex SecondCell { get; }
}
