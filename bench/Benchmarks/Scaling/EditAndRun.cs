namespace Quadrat.Benchmarks.Scaling;

/// <summary>The wait after an edit to a pipeline of one small stage, which is nearly all start-up, report and database.</summary>
internal static class EditAndRun
{
    private const int Edits = 11;

    public static IEnumerable<string> Run(Bench bench)
    {
        Directory.CreateDirectory(bench.PathOf("pipelines"));
        var edit = 0;
        var timed = Timed.Median(Edits, () =>
        {
            edit++;
            var stage = $"[stage.one]\nkind = \"sql\"\nsql = \"SELECT 'edit' AS key, {edit} AS value\"\nresults = true\n";
            File.WriteAllText(bench.PathOf("pipelines/small.toml"), $"format = 1\n{stage}");
            return bench.Quadrat("run");
        });
        yield return $"{timed.WallSeconds:0.00} s, {timed.CpuSeconds:0.00} CPU s";
    }
}
