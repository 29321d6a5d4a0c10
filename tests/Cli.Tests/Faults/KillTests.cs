using System.Diagnostics;

namespace Quadrat.Cli.Tests.Faults;

[Trait("Category", "System")]
public class KillTests
{
    private const int Kills = 50;

    private const string Contents = """
        SELECT name, hash FROM quadrat_tables UNION ALL SELECT key, value FROM quadrat_results
        UNION ALL SELECT count(*), sum(size) FROM moss_census ORDER BY 1, 2
        """;

    [Theory]
    [InlineData(false, 1)]
    [InlineData(true, 2)]
    public void After_a_kill_at_any_moment_the_next_run_ends_as_an_undisturbed_one(bool onANewCensus, int seed)
    {
        using var start = new SmallStudy();
        if (onANewCensus)
        {
            start.Built().AddCensus(2004);
        }

        using var undisturbed = CopyOf(start);
        var clock = Stopwatch.StartNew();
        ChildProcess.Run(undisturbed.Root, [.. ChildProcess.QuadratWords, "run"]).Expect(0);
        var (duration, random) = (clock.Elapsed, new Random(seed));
        var kills = 0;
        while (kills < Kills)
        {
            using var disturbed = CopyOf(start);
            using (var run = ChildProcess.Quadrat(disturbed.Root, "run"))
            {
                // A run that ends before its moment shows that runs are now shorter than was measured.
                var moment = duration * random.NextDouble();
                (kills, duration) = run.EndsWithin(moment) ? (kills, moment) : (kills + 1, duration);
                run.Kill();
            }

            disturbed.Run();
            Assert.Equal(undisturbed.Checksums("reports"), disturbed.Checksums("reports"));
            Assert.Equal(undisturbed.Quadrat("query", Contents).Output, disturbed.Quadrat("query", Contents).Output);
        }
    }

    private static TestWorkspace CopyOf(TestWorkspace original)
    {
        var copy = new TestWorkspace();
        copy.CopyFrom(original.Root);
        return copy;
    }
}
