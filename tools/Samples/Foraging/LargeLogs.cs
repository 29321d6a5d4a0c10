using Quadrat.Statistics.Randomness;

namespace Quadrat.Samples.Foraging;

/// <summary>Clean logs of any size, written a trial at a time, for measuring speed and memory.</summary>
public static class LargeLogs
{
    private const int BeesATrial = 16;
    private const int TrialsABee = 40;

    /// <summary>
    /// Writes the tables and one log for each of two or more flowers into a pipeline's raw folder, until there are at least
    /// <paramref name="reads"/> reads. Returns what the pipeline should find.
    /// </summary>
    public static (long Reads, long Visits, long Intervals) Write(string folder, long reads, int flowers, LogLayout layout)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(flowers, 2);
        var random = new RandomStream(2016);
        var chamber = new Chamber(flowers, random);
        var bees = new List<Bee>();
        var trials = new List<Trial>();
        var start = new DateTime(2016, 1, 11);
        var logs = Enumerable.Range(0, flowers).Select(flower => OpenLog(folder, layout, flower, start)).ToList();
        (long Reads, long Visits, long Intervals) planted = (0, 0, 0);
        while (planted.Reads < reads)
        {
            while (bees.Count < (trials.Count / TrialsABee + 1) * BeesATrial)
            {
                bees.Add(ForagingTruth.NewBee(ForagingFiles.Tag(bees.Count + 1), random));
            }

            var number = trials.Count;
            trials.Add(
                new Trial($"T{number + 1}", start.AddHours(2 * number), number % 2 * 540, number / 2 % 2, [BeesATrial, 0, 0, 0])
            );
            var bouts = bees[^BeesATrial..].ConvertAll(bee => chamber.Forage(bee, trials[^1]));
            foreach (var read in bouts.SelectMany(bout => bout.Reads).OrderBy(read => read.Time))
            {
                logs[read.Flower].Write(ForagingFiles.Line(layout, read));
                planted.Reads++;
            }

            planted.Visits += bouts.Sum(bout => bout.VisitStarts.Count);
            planted.Intervals += bouts.Sum(bout => bout.KeptIntervals.Count());
        }

        logs.ForEach(log => log.Dispose());
        foreach (var (name, text) in ForagingFiles.Tables(bees, flowers, trials))
        {
            File.WriteAllText(Path.Combine(folder, name), text);
        }

        return planted;
    }

    private static StreamWriter OpenLog(string folder, LogLayout layout, int flower, DateTime date)
    {
        var path = Path.Combine(folder, ForagingFiles.LogName(layout, flower, date));
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        var log = new StreamWriter(path);
        log.Write(ForagingFiles.FirstLine(layout, flower));
        return log;
    }
}
