using System.Numerics.Tensors;
using MathNet.Numerics;

namespace Quadrat.Analyses.Spread;

/// <summary>One landscape's dispersal: the share that began in each patch, the time allowed, and the counts at the end.</summary>
internal sealed record DispersalTrial(double[] Start, double Days, double[] Counts)
{
    private const double SmallestShare = 1e-290;

    private readonly string _design = $"{Days} {string.Join(' ', Start)}";

    public double Total => TensorPrimitives.Sum<double>(Counts);

    /// <summary>Adds up trials of the same design, which leaves the multinomial estimate as it was.</summary>
    public static List<DispersalTrial> Pool(IEnumerable<DispersalTrial> trials) =>
        [.. trials.GroupBy(trial => trial._design).Select(alike => alike.Aggregate(Add))];

    public double[] Shares(double diffusion) => DiffusionKernel.Disperse(Start, diffusion * Days);

    /// <summary>The derivative of the multinomial log-likelihood with respect to D.</summary>
    public double Score(double diffusion)
    {
        var shares = Shares(diffusion);
        return Days
            * SumOverOccupied(patch =>
                Counts[patch] * DiffusionKernel.Slope(shares, patch) / Math.Max(shares[patch], SmallestShare)
            );
    }

    public double MultinomialLogLikelihood(double diffusion)
    {
        var shares = Shares(diffusion);
        return LogArrangements() + SumOverOccupied(patch => Counts[patch] * Math.Log(shares[patch]));
    }

    /// <summary>The landscape's own shares are Dirichlet about the kernel; a large concentration gives the multinomial.</summary>
    public double DirichletMultinomialLogLikelihood(double diffusion, double concentration)
    {
        var shares = Shares(diffusion);
        return LogArrangements()
            - LogRising(concentration, Total)
            + SumOverOccupied(patch => LogRising(concentration * shares[patch], Counts[patch]));
    }

    private static DispersalTrial Add(DispersalTrial one, DispersalTrial other)
    {
        double[] counts = [.. one.Counts.Zip(other.Counts, (a, b) => a + b)];
        return one with { Counts = counts };
    }

    /// <summary>ln of x (x + 1) … (x + count − 1). With x = 1 it is ln count!.</summary>
    private static double LogRising(double x, double count) => SpecialFunctions.GammaLn(x + count) - SpecialFunctions.GammaLn(x);

    private double LogArrangements() => LogRising(1, Total) - SumOverOccupied(patch => LogRising(1, Counts[patch]));

    private double SumOverOccupied(Func<int, double> term) =>
        Enumerable.Range(0, Counts.Length).Where(patch => Counts[patch] > 0).Sum(term);
}
