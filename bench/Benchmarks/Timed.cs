using System.Diagnostics;

namespace Quadrat.Benchmarks;

/// <summary>A whole process as GNU time measured it, start-up and children included.</summary>
internal sealed record Timed(double WallSeconds, double CpuSeconds, double PeakMegabytes, string Output)
{
    public static Timed Run(string folder, params string[] words)
    {
        var record = Path.GetTempFileName();
        var start = new ProcessStartInfo("time", ["--format=%e %U %S %M", $"--output={record}", .. words])
        {
            WorkingDirectory = folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        using var process = Process.Start(start)!;
        var errors = process.StandardError.ReadToEndAsync();
        var output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        var figures = Numbers(File.ReadLines(record).Last());
        File.Delete(record);
        return process.ExitCode == 0
            ? new Timed(figures[0], figures[1] + figures[2], figures[3] / 1024, output)
            : throw new InvalidOperationException($"{string.Join(' ', words)} failed:\n{output}{errors.Result}");
    }

    /// <summary>The repeat with the median processor time.</summary>
    public static Timed Median(int repeats, Func<Timed> run) =>
        Enumerable.Range(0, repeats).Select(_ => run()).OrderBy(timed => timed.CpuSeconds).ElementAt(repeats / 2);

    public static double[] Numbers(string text) =>
        [.. text.Split([' ', '\n'], StringSplitOptions.RemoveEmptyEntries).Select(word => double.Parse(word))];

    public override string ToString() => $"{WallSeconds:0.0} s, {CpuSeconds:0.0} CPU s, {PeakMegabytes:0} MB";
}
