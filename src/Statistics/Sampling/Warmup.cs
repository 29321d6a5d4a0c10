using Quadrat.Core.Stages;
using Quadrat.Statistics.Randomness;
using Quadrat.Statistics.Vectors;

namespace Quadrat.Statistics.Sampling;

/// <summary>
/// Runs the chains side by side through the warm-up windows. After each, their draws are pooled to choose coordinates, a metric
/// and a step size for all, so every chain learns in a fraction of the iterations that it would need alone.
/// </summary>
internal sealed class Warmup
{
    /// <summary>Draws of one mode do not differ in log density by this much more than the dimension.</summary>
    private const double FarBehind = 50;

    private readonly SamplerSettings _settings;
    private readonly RandomStream[] _streams;
    private readonly RecentTurns _turns = new();
    private double[][] _positions;
    private ISamplingTarget _target;
    private Metric _metric;

    public Warmup(ISamplingTarget target, double[] start, SamplerSettings settings, ulong seed)
    {
        _target = new WarpedTarget(target, []);
        _settings = settings;
        _streams = [.. Enumerable.Range(0, settings.Chains).Select(chain => new RandomStream(seed, chain))];
        _positions = Array.ConvertAll(_streams, random => Scattered(start, random));

        // Far from the mode, a gradient's size is the only hint of a coordinate's scale.
        var gradients = GradientsAt(target, _positions);
        var sizes = gradients[0].Select((_, i) => gradients.Average(gradient => Math.Abs(gradient[i])));
        _metric = new Metric(target.Dimension, [.. sizes.Select(size => 1 / Math.Sqrt(1 + size))]);
    }

    public double StepSize { get; private set; } = 0.25;

    public long Gradients { get; private set; }

    public void Run(Work work, Action onIteration)
    {
        var climbs = work.Map(_settings.Chains, Climb);
        _positions = Array.ConvertAll(climbs, climb => climb.Position);
        Gradients += climbs.Sum(climb => climb.Gradients);
        foreach (var window in WarmupSchedule.Of(_settings))
        {
            var runs = work.Map(_settings.Chains, chain => RunWindow(chain, window, onIteration));
            StepSize = Math.Exp(runs.Average(run => run.LogStepSize));
            Gradients += runs.Sum(run => run.Gradients);
            _positions = Array.ConvertAll(runs, run => run.Draws[^1]);
            _turns.AddWindow(runs.SelectMany(run => run.Turns));
            if (window.LearnsMetric)
            {
                LearnFrom(CaughtUp([.. runs.Select(run => run.Draws)]));
            }
        }
    }

    /// <summary>A chain that goes on from where warm-up stands.</summary>
    public (HamiltonianSampler Sampler, ILogDensity Density) Chain(int chain) => Chain(chain, _settings);

    private (HamiltonianSampler Sampler, ILogDensity Density) Chain(int chain, SamplerSettings settings)
    {
        var density = _target.NewDensity();
        var doublings = Math.Round(Math.Log2(_target.ShortestTrajectory / StepSize));
        var wantedDepth = Math.Min(doublings, settings.MaxDepth - 1) - 1;
        settings = settings with { MinDepth = (int)Math.Max(settings.MinDepth, wantedDepth) };
        var sampler = new HamiltonianSampler(density, _metric, settings, _positions[chain], _streams[chain])
        {
            MayFixLengths = settings.MinDepth == 0 && _turns.AreRegular,
        };
        return (sampler, density);
    }

    /// <summary>
    /// A chain that ends a window far below another may still be on its way up, so it climbs again from where it is. If that
    /// gains much, the top replaces its draws. A chain in a lesser mode gains little and stays there, for R-hat to find.
    /// </summary>
    private List<List<double[]>> CaughtUp(List<List<double[]>> drawsOfChains)
    {
        var density = _target.NewDensity();
        var heights = Array.ConvertAll(_positions, position => density.Evaluate(position, new double[position.Length]));
        var gap = FarBehind + _target.Dimension;
        for (var chain = 0; chain < heights.Length; chain++)
        {
            if (heights[chain] < heights.Max() - gap)
            {
                var ascent = new Ascent(density, _target.Dimension, _target.HeldWhileClimbing);
                var climb = ascent.Climb(_positions[chain]);
                Gradients += ascent.Gradients;
                if (climb.Gain > gap)
                {
                    _positions[chain] = climb.Position;
                    drawsOfChains[chain] = [climb.Position];
                }
            }
        }

        return drawsOfChains;
    }

    /// <summary>New coordinates are refused if rounding carries a draw out of the support, where its chain would stay.</summary>
    private void LearnFrom(List<List<double[]>> drawsOfChains)
    {
        var rewritten = drawsOfChains.ConvertAll(chain => chain.ConvertAll(draw => (double[])draw.Clone()));
        List<double[]> draws = [.. rewritten.SelectMany(chain => chain)];
        var retuned = _target.Retuned(draws);
        var gradients = GradientsAt(retuned, draws);
        if (gradients.TrueForAll(gradient => double.IsFinite(Lanes.Dot(gradient, gradient))))
        {
            _target = Straightened(retuned, draws, gradients);
            _positions = [.. rewritten.Select(chain => chain[^1])];
        }
        else
        {
            draws = [.. drawsOfChains.SelectMany(chain => chain)];
            gradients = GradientsAt(_target, draws);
        }

        _metric = MetricEstimator.Estimate(draws, gradients, _target);
    }

    /// <summary>The target with its skewness warped away, where that pays. The draws and gradients are rewritten to suit.</summary>
    private static ISamplingTarget Straightened(ISamplingTarget target, List<double[]> draws, List<double[]> gradients)
    {
        if (SkewWarp.For(target.Dimension, [.. draws], [.. gradients]) is not { } warp)
        {
            return target;
        }

        var skewed = new SkewedTarget(target, warp);
        skewed.Rewrite(draws, gradients);
        return skewed;
    }

    private WindowRun RunWindow(int chain, WarmupWindow window, Action onIteration)
    {
        var sampler = Chain(chain, _settings with { MaxDepth = window.MaxDepth }).Sampler;
        return WindowRun.Of(sampler, window.Iterations, StepSize, _settings.TargetAcceptance, onIteration);
    }

    /// <summary>A random point near the start, so that chains which agree have not merely begun together.</summary>
    private double[] Scattered(double[] start, RandomStream random)
    {
        const double GreatestFall = 200;
        var density = _target.NewDensity();
        var gradient = new double[start.Length];
        var floor = density.Evaluate(start, gradient) - GreatestFall - start.Length;
        for (var radius = 1.0; radius > 1e-12; radius /= 2)
        {
            var position = Array.ConvertAll(start, coordinate => coordinate + radius * (2 * random.NextDouble() - 1));
            if (density.Evaluate(position, gradient) > floor && gradient.All(double.IsFinite))
            {
                return position;
            }
        }

        return start;
    }

    private (double[] Position, long Gradients) Climb(int chain)
    {
        var ascent = new Ascent(_target.NewDensity(), _target.Dimension, _target.HeldWhileClimbing);
        return (ascent.From(_positions[chain]), ascent.Gradients);
    }

    private List<double[]> GradientsAt(ISamplingTarget target, IReadOnlyList<double[]> positions)
    {
        var density = target.NewDensity();
        Gradients += positions.Count;
        var gradients = new List<double[]>();
        foreach (var position in positions)
        {
            gradients.Add(new double[Lanes.Padded(target.Dimension)]);
            density.Evaluate(position, gradients[^1]);
        }

        return gradients;
    }
}
