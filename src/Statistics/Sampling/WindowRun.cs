namespace Quadrat.Statistics.Sampling;

/// <summary>What one chain saw in one window of warm-up.</summary>
/// <param name="Draws">Evenly spaced, and ending with the last.</param>
/// <param name="LogStepSize">The mean over the window's second half.</param>
/// <param name="Turns">For each trajectory that looked for its turn, whether it turned regularly.</param>
internal sealed record WindowRun(List<double[]> Draws, double LogStepSize, List<bool> Turns, long Gradients)
{
    /// <summary>A window keeps at most this many of each chain's draws, and fewer in very many dimensions.</summary>
    private const int MostKept = 150;

    private const int FewestKept = 20;
    private const int MostCellsKept = 600_000;

    /// <summary>The step size follows Robbins and Monro's recursion towards the target acceptance.</summary>
    public static WindowRun Of(
        HamiltonianSampler sampler,
        int iterations,
        double stepSize,
        double targetAcceptance,
        Action onIteration
    )
    {
        var stride = 1 + iterations / Math.Clamp(MostCellsKept / sampler.Position.Length, FewestKept, MostKept);
        var draws = new List<double[]>();
        var turns = new List<bool>();
        var logStepSizes = new List<double> { Math.Log(stepSize) };
        for (var iteration = 1; iteration <= iterations; iteration++)
        {
            var transition = sampler.Advance(Math.Exp(logStepSizes[^1]));
            var change = 2 * (transition.Acceptance - targetAcceptance) / Math.Pow(iteration, 0.6);
            logStepSizes.Add(Math.Min(logStepSizes[^1] + change, Math.Log(Integrator.LongestStep)));
            if (transition.TurnedRegularly is { } isRegular)
            {
                turns.Add(isRegular);
            }

            if ((iterations - iteration) % stride == 0)
            {
                draws.Add([.. sampler.Position]);
            }

            onIteration();
        }

        return new WindowRun(draws, logStepSizes.Skip(logStepSizes.Count / 2).Average(), turns, sampler.Gradients);
    }
}
