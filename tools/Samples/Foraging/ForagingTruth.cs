using Quadrat.Statistics.Randomness;

namespace Quadrat.Samples.Foraging;

/// <summary>The parameters behind the simulated logs: the treatments model, with correlated effects by bee.</summary>
public static class ForagingTruth
{
    public const int TrialSeconds = 75 * 60;
    public const int LongestRefill = 540;
    public const int VisitGap = 30;
    public const double RewardMicrolitres = 10;

    /// <summary>The mean share of the reward that a visitor takes.</summary>
    public const double ShareTaken = 0.9;

    public const double BaselineSd = 0.4;
    public const double ConspecificSd = 2;
    public const double BaselineConspecificCorrelation = 0.3;

    private const double ShortestMeanInterval = 20;

    /// <summary>The focal species first.</summary>
    public static IReadOnlyList<string> Species { get; } = ["Bombus", "Apis", "Osmia", "Megachile"];

    public static IReadOnlyList<(string Colour, double Sucrose)> FlowerTypes { get; } =
    [("blue", 2.0), ("white", 1.5), ("yellow", 1.0), ("pink", 0.5)];

    /// <summary>The log of the seconds between visits of a bee that forages alone.</summary>
    public static TreatmentEffect Baseline { get; } = new(4.6, 0.4, 0.35);

    /// <summary>The seconds that one co-forager adds, in the order of <see cref="Species"/>.</summary>
    public static IReadOnlyList<TreatmentEffect> Interference { get; } =
    [new(8, -2, -4), new(-2, 4, 5), new(8, 6, -2), new(10, 3, 0)];

    public static Bee NewBee(string tag, RandomStream random)
    {
        const double r = BaselineConspecificCorrelation;
        var first = random.NextNormal();
        var second = random.NextNormal();
        return new Bee(tag, Species[0], BaselineSd * first, ConspecificSd * (r * first + Math.Sqrt(1 - r * r) * second));
    }

    public static double MeanInterval(Bee bee, Trial trial)
    {
        var interference =
            trial.Bees.Select((bees, species) => bees * Interference[species].In(trial)).Sum() - Interference[0].In(trial);
        var own = Math.Exp(Baseline.In(trial) + bee.Baseline) + bee.Conspecific * (trial.Bees[0] - 1);
        return Math.Max(ShortestMeanInterval, own + interference);
    }
}

/// <summary>A coefficient that is linear in pesticide and in the time that flowers take to refill.</summary>
public sealed record TreatmentEffect(double Intercept, double Pesticide, double Refill)
{
    public double In(Trial trial) =>
        Intercept + Pesticide * trial.Pesticide + Refill * trial.RefillSeconds / ForagingTruth.LongestRefill;
}

/// <summary>A tagged bee, with its own departures from the baseline and from the effect of a conspecific.</summary>
public sealed record Bee(string Tag, string Species, double Baseline = 0, double Conspecific = 0);

/// <summary>One session in the chamber, with its treatments.</summary>
/// <param name="Bees">How many of each of <see cref="ForagingTruth.Species"/> forage.</param>
public sealed record Trial(string Name, DateTime Start, int RefillSeconds, int Pesticide, IReadOnlyList<int> Bees);
