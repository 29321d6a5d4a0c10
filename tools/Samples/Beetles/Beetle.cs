using MathNet.Numerics.Distributions;

namespace Quadrat.Samples.Beetles;

/// <summary>A population's true Ricker growth and its diffusion coefficient a day. Beetles are followed one by one.</summary>
public sealed record Beetle(double R, double Alpha, double CompetitorAlpha, double Shape, double Diffusion)
{
    public int Offspring(int founders, int competitors, Random random) =>
        founders == 0
            ? 0
            : Poisson.Sample(
                random,
                R * founders * Math.Exp(-Alpha * founders - CompetitorAlpha * competitors) * Gamma.Sample(random, Shape, Shape)
            );

    /// <summary>Each beetle finds each hole of its patch at the rate D.</summary>
    public int[] Disperse(int[] counts, double days, Random random)
    {
        var after = new int[counts.Length];
        foreach (var start in counts.SelectMany((count, patch) => Enumerable.Repeat(patch, count)))
        {
            var patch = start;
            for (var time = Wait(); time < days; time += Wait())
            {
                patch = Math.Clamp(patch + 2 * random.Next(2) - 1, 0, counts.Length - 1);
            }

            after[patch]++;
        }

        return after;

        double Wait() => Exponential.Sample(random, 2 * Diffusion);
    }

    public int[] Generation(int[] counts, int[]? competitors, double days, Random random) =>
        Disperse([.. counts.Select((count, patch) => Offspring(count, competitors?[patch] ?? 0, random))], days, random);

    public static int[] Founded(int patches, int founders) => [founders, .. new int[patches - 1]];
}
