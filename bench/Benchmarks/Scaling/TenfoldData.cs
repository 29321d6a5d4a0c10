using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace Quadrat.Benchmarks.Scaling;

/// <summary>Time and peak memory on the real data and on ten times as many census rows, bees or posterior draws.</summary>
internal static partial class TenfoldData
{
    public static IEnumerable<string> Rows(Bench bench)
    {
        bench.InitPublished("cholla");
        var small = bench.Quadrat("run", "--json");
        bench.Reset();
        var census = Directory.GetFiles(bench.PathOf("data/raw/cholla"), "cholla_demography_*").Single();
        bench.Edit(census, csv => WithOwnHeights(WithTenOfEach(csv)));
        var large = bench.Quadrat("run", "--json");
        yield return Compare("whole pipeline", small, large);

        var before = Seconds(small);
        foreach (var (stage, seconds) in Seconds(large).OrderByDescending(stage => stage.Value).Take(8))
        {
            yield return $"{stage}: {before[stage]:0.0} s, tenfold {seconds:0.0} s";
        }
    }

    /// <summary>The interference model takes minutes, so its chains are cut to one length at both sizes.</summary>
    public static IEnumerable<string> Bees(Bench bench)
    {
        string[] models = ["null", "interference"];
        bench.InitPublished("foraging");
        bench.Edit("pipelines/foraging.toml", toml =>
            toml.Replace("warmup = 150\ndraws = 500\n", "warmup = 100\ndraws = 100\nmax_draws = 100\n")
        );
        var small = FitEach();
        bench.Edit(Directory.GetFiles(bench.PathOf("data/raw/foraging"), "*foraging_data*").Single(), WithTenOfEach);
        foreach (var (model, before, after) in models.Zip(small, FitEach()))
        {
            yield return Compare($"{model} fit", before.Timed, after.Timed);
            yield return $"  gradients {before.Gradients:N0} and {after.Gradients:N0}; bulk ESS {before.Ess:0} and {after.Ess:0}";
        }

        List<(Timed Timed, double Gradients, double Ess)> FitEach()
        {
            bench.Quadrat("check");
            return
            [
                .. from model in models
                select (
                    bench.Quadrat("run", $"foraging/fit-{model}"),
                    bench.Number($"SELECT gradients FROM foraging_fit_{model}_diagnostics"),
                    bench.Result($"diagnostics.{model}.ess_bulk")
                ),
            ];
        }
    }

    public static IEnumerable<string> Draws(Bench bench)
    {
        bench.InitPublished("cholla");
        bench.Quadrat("run");
        yield return Enlarge("projection", "draws = 150\n", "draws = 1500\n");
        yield return Enlarge("fit-survival", "[stage.fit-survival]\n", "[stage.fit-survival]\ndraws = 10000\n");

        string Enlarge(string stage, string setting, string enlarged)
        {
            var small = bench.Quadrat("run", $"cholla/{stage}", "--force");
            bench.Edit("pipelines/cholla.toml", toml => toml.Replace(setting, enlarged));
            return Compare(stage, small, bench.Quadrat("run", $"cholla/{stage}"));
        }
    }

    private static string Compare(string what, Timed small, Timed large) =>
        $"{what}: {small}; tenfold {large}: {large.CpuSeconds / small.CpuSeconds:0.0} times the CPU, "
        + $"{large.PeakMegabytes / small.PeakMegabytes:0.0} times the memory";

    private static Dictionary<string, double> Seconds(Timed run) =>
        JsonNode.Parse(run.Output)!["stages"]!.AsArray().ToDictionary(job => $"{job!["name"]}", job => (double)job!["seconds"]!);

    /// <summary>Both files name the individual in their second column; each copy of it gets a name of its own.</summary>
    private static string WithTenOfEach(string csv)
    {
        var parts = csv.TrimEnd().Split('\n', 2);
        return string.Join(
            '\n',
            Enumerable.Range(0, 10).Select(copy => SecondCell.Replace(parts[1], $"${{0}}c{copy}_")).Prepend(parts[0])
        );
    }

    /// <summary>Equal rows collapse in a fit, which would flatter it, so each plant's height moves by under 0.01 cm.</summary>
    private static string WithOwnHeights(string csv)
    {
        var random = new Random(1);
        return Height.Replace(csv, cell => $"{double.Parse(cell.Value) + random.NextDouble() / 100:0.######}");
    }

    [GeneratedRegex(@"(?<=^([^,\n]*,){4})[1-9][0-9]*(\.[0-9]+)?(?=,)", RegexOptions.Multiline)]
    private static partial Regex Height { get; }

    [GeneratedRegex("^[^,\n]*,\"?", RegexOptions.Multiline)]
    private static partial Regex SecondCell { get; }
}
