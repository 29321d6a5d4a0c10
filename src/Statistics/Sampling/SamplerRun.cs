using Quadrat.Core.Stages;

namespace Quadrat.Statistics.Sampling;

/// <summary>Warmed-up chains that can be made longer. The draws depend on the seed alone, not on the threads.</summary>
public sealed class SamplerRun
{
    /// <summary>Whole draws are thinned to fit this many numbers, but not below <see cref="FewestWholeDraws"/> in all.</summary>
    private const int MostCells = 10_000_000;

    private const int FewestWholeDraws = 400;

    private readonly Work _work;
    private readonly Warmup _warmup;
    private long _iterationsDone;
    private long _iterationsPlanned;

    /// <param name="start">A position of finite density.</param>
    /// <param name="tracedValues">How many of the first values keep all their draws.</param>
    public SamplerRun(ISamplingTarget target, double[] start, int tracedValues, SamplerSettings settings, ulong seed, Work work)
    {
        _work = work;
        _iterationsPlanned = (long)settings.Chains * (settings.Warmup + settings.Draws);
        _warmup = new Warmup(target, start, settings, seed);
        _warmup.Run(work, CountIteration);
        var wholeDraws = Math.Max(MostCells / target.NewDensity().Values(start).Length, FewestWholeDraws);
        var stride = (int)Math.Ceiling((double)settings.Draws / (wholeDraws / settings.Chains));
        var chains = new List<Chain>();
        for (var chain = 0; chain < settings.Chains; chain++)
        {
            var (sampler, density) = _warmup.Chain(chain);
            chains.Add(new Chain(sampler, density, StepSize, tracedValues, settings.Draws / stride, stride));
        }

        Chains = chains;
        ExtendTo(settings.Draws);
    }

    public IReadOnlyList<Chain> Chains { get; }

    /// <summary>Draws a chain.</summary>
    public int Length => Chains[0].Length;

    public double StepSize => _warmup.StepSize;

    /// <summary>Evaluations of the density, with warm-up.</summary>
    public long Gradients => _warmup.Gradients + Chains.Sum(chain => chain.Gradients);

    public int Divergences => Chains.Sum(chain => chain.Divergences);

    public double[][] Traces(int value) => [.. Chains.Select(chain => chain.Trace(value))];

    public void ExtendTo(int length)
    {
        _iterationsPlanned = _iterationsDone + (long)Chains.Count * (length - Length);
        _work.ForEach(Chains.Count, chain => Chains[chain].ExtendTo(length, CountIteration));
    }

    private void CountIteration() => _work.Progress((double)Interlocked.Increment(ref _iterationsDone) / _iterationsPlanned);
}
