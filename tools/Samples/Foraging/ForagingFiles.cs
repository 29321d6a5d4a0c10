namespace Quadrat.Samples.Foraging;

/// <summary>The two forms in which a flower's reader logs its reads.</summary>
public enum LogLayout
{
    /// <summary>A table with a header and the reward taken.</summary>
    Table,

    /// <summary>The reader's name, then a read a line, with bare carriage returns and no reward.</summary>
    Dump,
}

/// <summary>The names and text of the files that the pipeline reads.</summary>
public static class ForagingFiles
{
    public static string Tag(int number) => $"0620{unchecked((uint)number * 2654435761) & 0xFFFFFF:X6}";

    public static string Reader(int flower) => $"F{flower + 1:00}";

    public static string LogName(LogLayout layout, int flower, DateTime downloaded) =>
        string.Format(layout == LogLayout.Table ? "logs/{0}.csv" : "dumps/{0}.TXT", $"{Reader(flower)}_{downloaded:yyyy_MM_dd}");

    public static string FirstLine(LogLayout layout, int flower) =>
        layout == LogLayout.Table ? "reader,tag,time,reward\n" : $"{Reader(flower)}\r";

    public static string Line(LogLayout layout, FlowerRead read) =>
        layout == LogLayout.Table
            ? $"{Reader(read.Flower)},{read.Tag},{read.Time:yyyy-MM-dd HH:mm:ss},{read.Reward}\n"
            : $"{read.Tag} {read.Time:MM/dd/yy HH:mm:ss}\r";

    /// <summary>The tables of tags, flowers and trials, by file name.</summary>
    public static Dictionary<string, string> Tables(IEnumerable<Bee> bees, int flowers, IEnumerable<Trial> trials) =>
        new()
        {
            ["tags.csv"] = Csv("tag,species", bees.Select(bee => $"{bee.Tag},{bee.Species}")),
            ["flowers.csv"] = Csv(
                "reader,colour,sucrose",
                from flower in Enumerable.Range(0, flowers)
                let type = ForagingTruth.FlowerTypes[flower % ForagingTruth.FlowerTypes.Count]
                select $"{Reader(flower)},{type.Colour},{type.Sucrose}"
            ),
            ["trials.csv"] = Csv(
                $"trial,start,minutes,refill_seconds,pesticide,{string.Join(',', ForagingTruth.Species)}",
                from trial in trials
                select $"{trial.Name},{trial.Start:yyyy-MM-dd HH:mm:ss},{ForagingTruth.TrialSeconds / 60},{trial.RefillSeconds},"
                    + $"{trial.Pesticide},{string.Join(',', trial.Bees)}"
            ),
        };

    private static string Csv(string header, IEnumerable<string> rows) =>
        string.Concat(rows.Prepend(header).Select(row => row + '\n'));
}
