using Quadrat.Statistics.Randomness;

namespace Quadrat.Samples.Foraging;

/// <summary>One read of a bee's tag at a flower, with the microlitres that it took.</summary>
public readonly record struct FlowerRead(string Tag, int Flower, DateTime Time, double Reward);

/// <summary>One bee's trial: what the flowers read, and the second of the trial at which each visit began.</summary>
public sealed record Bout(Bee Bee, Trial Trial, List<FlowerRead> Reads, List<int> VisitStarts)
{
    /// <summary>The times between visits without the first and last, unless there is only one.</summary>
    public IEnumerable<int> KeptIntervals
    {
        get
        {
            var all = VisitStarts.Zip(VisitStarts.Skip(1), (earlier, later) => later - earlier).ToArray();
            return all.Length > 1 ? all[1..^1] : all;
        }
    }
}

/// <summary>A foraging chamber whose flowers read the tags of their visitors.</summary>
/// <param name="isLost">Whether a visit to a flower at a time goes unrecorded, or is recorded with a useless time.</param>
public sealed class Chamber(int flowers, RandomStream random, Func<int, DateTime, bool>? isLost = null)
{
    private const double ChanceOfAnotherRead = 0.5;
    private const double OtherSpeciesMeanInterval = 1500;
    private const double EmptyFlowerShare = 0.02;

    /// <summary>The first reads of the visits that were lost.</summary>
    public List<FlowerRead> Lost { get; } = [];

    public Bout Forage(Bee bee, Trial trial)
    {
        var mean = bee.Species == ForagingTruth.Species[0] ? ForagingTruth.MeanInterval(bee, trial) : OtherSpeciesMeanInterval;
        var bout = new Bout(bee, trial, [], []);
        for (int second = Wait(mean), next; second < ForagingTruth.TrialSeconds; second = next)
        {
            next = second + Wait(mean);
            var time = trial.Start.AddSeconds(second);
            var arrival = new FlowerRead(bee.Tag, NextFlower(bout.Reads, time), time, Reward());
            if (isLost?.Invoke(arrival.Flower, time) == true)
            {
                Lost.Add(arrival);
                continue;
            }

            bout.VisitStarts.Add(second);
            bout.Reads.Add(arrival);
            Linger(bout.Reads, trial.Start.AddSeconds(Math.Min(next, ForagingTruth.TrialSeconds)));
        }

        return bout;
    }

    private int Wait(double mean) => (int)Math.Max(1, Math.Round(-mean * Math.Log(random.NextDouble())));

    /// <summary>Any flower but the one just left, where a prompt return would count as the same visit.</summary>
    private int NextFlower(List<FlowerRead> reads, DateTime time) =>
        reads is [.., var last] && (time - last.Time).TotalSeconds <= ForagingTruth.VisitGap
            ? (last.Flower + random.Next(1, flowers)) % flowers
            : random.Next(flowers);

    private void Linger(List<FlowerRead> reads, DateTime until)
    {
        while (random.NextDouble() < ChanceOfAnotherRead)
        {
            var time = reads[^1].Time.AddSeconds(random.Next(1, ForagingTruth.VisitGap + 1));
            if (time >= until)
            {
                return;
            }

            reads.Add(reads[^1] with { Time = time, Reward = 0 });
        }
    }

    private double Reward()
    {
        const double meanLeft = 1 - ForagingTruth.ShareTaken / (1 - EmptyFlowerShare);
        var share = random.NextDouble() < EmptyFlowerShare ? 0 : 1 - 2 * meanLeft * random.NextDouble();
        return Math.Round(ForagingTruth.RewardMicrolitres * share, 1);
    }
}
