using System.Text;
using Quadrat.Statistics.Randomness;

namespace Quadrat.Samples.Foraging;

/// <summary>
/// Forty trials over five days, each day's last running past midnight. The logs are downloaded every morning and repeat the end
/// of the download before. They hold unknown tags, reads between trials, and a clock that falls back to 2000 for an hour.
/// </summary>
public sealed class ForagingSample : ISample
{
    public const int Days = 5;
    public const int JumpingFlower = 5;

    private const int Flowers = 8;
    private const int TrialsADay = 8;
    private const int BeesOfEachSpecies = 16;
    private const int FocalBeesATreatment = 64;
    private const int RepeatedLines = 12;

    private static readonly DateTime FirstMorning = new(2016, 1, 11, 9, 0, 0);
    private static readonly DateTime JumpStart = FirstMorning.AddDays(2).AddHours(2.5);
    private static readonly DateTime ResetClock = new(2000, 1, 1);

    private static readonly int[][] Mixtures =
    [
        [4, 0, 0, 0],
        [8, 8, 0, 0],
        [16, 0, 0, 0],
        [8, 0, 8, 0],
        [6, 5, 5, 0],
        [2, 0, 0, 0],
        [8, 0, 0, 8],
        [6, 0, 5, 5],
        [6, 5, 0, 5],
        [4, 4, 4, 4],
    ];

    private readonly Lazy<Experiment> _experiment = new(Simulate);

    public string Pipeline => "foraging";

    /// <summary>What each bee did in each trial, as far as the logs can show it.</summary>
    public IReadOnlyList<Bout> Bouts => _experiment.Value.Bouts;

    public int UnknownTagReads => _experiment.Value.Unknown.Count;

    /// <summary>Reads of known tags between trials or with the wrong clock.</summary>
    public int ReadsOutsideTrials => _experiment.Value.Between.Count + _experiment.Value.Jumped.Count;

    public static int RepeatedReads => RepeatedLines * Flowers * (Days - 1);

    public IReadOnlyDictionary<string, byte[]> Generate()
    {
        var (bees, trials, bouts, unknown, between, jumped) = _experiment.Value;
        var files = ForagingFiles.Tables(bees, Flowers, trials);
        var logged = bouts
            .SelectMany(bout => bout.Reads)
            .Concat(unknown)
            .Concat(between)
            .Select(read => (Real: read.Time, Read: read))
            .Concat(jumped.Select(read => (Real: read.Time, Read: read with { Time = ResetClock + (read.Time - JumpStart) })))
            .OrderBy(entry => entry.Real)
            .ToLookup(entry => (entry.Read.Flower, Day: (entry.Real - FirstMorning.AddHours(-1)).Days), entry => entry.Read);
        for (var flower = 0; flower < Flowers; flower++)
        {
            var layout = flower < ForagingTruth.FlowerTypes.Count ? LogLayout.Table : LogLayout.Dump;
            for (var day = 0; day < Days; day++)
            {
                var reads = logged[(flower, day - 1)].TakeLast(RepeatedLines).Concat(logged[(flower, day)]);
                files[ForagingFiles.LogName(layout, flower, FirstMorning.AddDays(day + 1))] =
                    ForagingFiles.FirstLine(layout, flower)
                    + string.Concat(reads.Select(read => ForagingFiles.Line(layout, read)));
            }
        }

        files[ForagingFiles.LogName(LogLayout.Dump, Flowers - 1, FirstMorning)] = $"{ForagingFiles.Reader(Flowers - 1)}\n\n";
        return files.ToDictionary(file => file.Key, file => Encoding.UTF8.GetBytes(file.Value));
    }

    private static Experiment Simulate()
    {
        var random = new RandomStream(2016);
        Bee[] bees =
        [
            .. Enumerable
                .Range(0, 2 * FocalBeesATreatment)
                .Select(number => ForagingTruth.NewBee(ForagingFiles.Tag(number + 1), random)),
            .. ForagingTruth
                .Species.Skip(1)
                .SelectMany(species => Enumerable.Repeat(species, BeesOfEachSpecies))
                .Select((species, number) => new Bee(ForagingFiles.Tag(1000 + number), species)),
        ];
        var trials = Enumerable.Range(0, Days * TrialsADay).Select(NewTrial).ToArray();
        var chamber = new Chamber(Flowers, random, (flower, time) =>
            flower == JumpingFlower && (time - JumpStart).TotalHours is >= 0 and < 1
        );
        var bouts = trials.SelectMany(trial => Entrants(trial, bees, random).Select(bee => chamber.Forage(bee, trial))).ToList();

        // Two tags that were never written down, and bees that reach a flower while the chamber is being cleared.
        var unknown = trials[3..9].Select((trial, i) => AnyRead(ForagingFiles.Tag(2000 + i % 2), trial, 600)).ToList();
        var between = bouts
            .Where((_, i) => i % 20 == 0)
            .Select(bout => AnyRead(bout.Bee.Tag, bout.Trial, ForagingTruth.TrialSeconds));
        return new Experiment(bees, trials, bouts, unknown, [.. between], chamber.Lost);

        FlowerRead AnyRead(string tag, Trial trial, int after) =>
            new(tag, random.Next(Flowers), trial.Start.AddSeconds(after + random.Next(300)), 0);
    }

    private static Trial NewTrial(int number)
    {
        var (context, mixture) = Math.DivRem(number, Mixtures.Length);
        var slowRefill = mixture == 2 ? 120 : ForagingTruth.LongestRefill;
        var refill = context % 2 == 0 ? 0 : slowRefill;
        var start = FirstMorning.AddDays(number / TrialsADay).AddHours(2 * (number % TrialsADay));
        return new Trial($"T{number + 1:00}", start, refill, context / 2, Mixtures[mixture]);
    }

    /// <summary>A focal bee belongs to the exposed colony or to the other, and may forage in several of its trials.</summary>
    private static IEnumerable<Bee> Entrants(Trial trial, Bee[] bees, RandomStream random) =>
        ForagingTruth.Species.SelectMany(
            (species, index) =>
            {
                var pool = index == 0 ? bees.Skip(trial.Pesticide * FocalBeesATreatment).Take(FocalBeesATreatment) : bees;
                return pool.Where(bee => bee.Species == species)
                    .OrderBy(_ => random.NextDouble())
                    .Take(trial.Bees[index])
                    .ToList();
            }
        );

    /// <summary>All that was simulated, including the reads that the pipeline should set aside.</summary>
    private sealed record Experiment(
        Bee[] Bees,
        Trial[] Trials,
        List<Bout> Bouts,
        List<FlowerRead> Unknown,
        List<FlowerRead> Between,
        List<FlowerRead> Jumped
    );
}
