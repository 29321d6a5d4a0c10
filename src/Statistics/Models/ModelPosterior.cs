using Quadrat.Core.Tables;
using Quadrat.Statistics.Designs;
using Quadrat.Statistics.Models.Additive;
using Quadrat.Statistics.Priors;
using Quadrat.Statistics.Sampling;

namespace Quadrat.Statistics.Models;

/// <summary>A model, its priors and its rows, as something that the sampler can draw from.</summary>
internal sealed record ModelPosterior(ValueLayout Layout, IReadOnlyList<IParameterBlock> Blocks, ModelLikelihood Likelihood)
    : ISamplingTarget
{
    /// <summary>The metric correlates at most this many coordinates, since its cost grows as their square.</summary>
    private const int MostCoupled = 240;

    private const int DrawsProbed = 12;

    public int Dimension => Blocks.Sum(block => block.Dimension);

    /// <summary>Every term, and then the effects of as many groups as fit, smallest first.</summary>
    public IReadOnlyList<int> CoupledCoordinates
    {
        get
        {
            var placed = Placed.ToList();
            var coupled = placed
                .SelectMany(p => Enumerable.Range(p.First, p.Block.Dimension - p.Block.EffectCount))
                .Take(MostCoupled)
                .ToList();
            foreach (
                var (block, first) in placed
                    .OrderBy(p => p.Block.EffectCount)
                    .Where(p => coupled.Count + p.Block.EffectCount <= MostCoupled)
            )
            {
                coupled.AddRange(Enumerable.Range(first + block.Dimension - block.EffectCount, block.EffectCount));
            }

            return coupled;
        }
    }

    /// <summary>Trading additive effects for leading ones moves every level a little, which is √levels in all.</summary>
    public double ShortestTrajectory =>
        Math.Sqrt(
            Blocks
                .OfType<CorrelatedEffects>()
                .Sum(block => block.Additive?.Design is { Leading: > 0 } design ? design.Levels.Length : 0)
        );

    public IReadOnlyList<int> HeldWhileClimbing =>
        [
            .. Placed
                .Where(p => p.Block.EffectCount > 0)
                .SelectMany(p => Enumerable.Range(p.First, p.Block.Dimension - p.Block.EffectCount)),
        ];

    private IEnumerable<(IParameterBlock Block, int First)> Placed =>
        Blocks.Select((block, i) => (block, Blocks.Take(i).Sum(earlier => earlier.Dimension)));

    public static ModelPosterior Of(ModelDesign design, Table rows, ModelPriors priors)
    {
        var layout = new ValueLayout(design, rows);
        var blocks = PopulationBlocks.Of(design, rows, layout, priors);
        var positions = new RowLayout(design, rows);
        var additive = AdditiveDesign.Find(design, positions, layout);
        foreach (var group in layout.Groups.OrderBy(group => group.Levels.Length))
        {
            var (scales, own) = (group.Columns.Select(priors.GroupScale).ToArray(), additive?.Slots == group ? additive : null);
            var followed = additive is null ? FollowedBy(group, layout) : [];
            blocks.Add(
                scales is [var only] && own is null
                    ? new IndependentEffects(group, only, followed, GroupEvidence.None(group))
                    : new CorrelatedEffects(group, scales, priors.Correlations(group.Columns[0].Grouping), own, followed)
            );
        }

        priors.RefuseUnusedKeys();
        return new ModelPosterior(layout, blocks, new ModelLikelihood(design, positions, layout));
    }

    public PosteriorDensity NewDensity() => new([.. Blocks.Select(block => block.ForChain())], Likelihood, Layout.Count);

    ILogDensity ISamplingTarget.NewDensity() => NewDensity();

    public ISamplingTarget Retuned(IReadOnlyList<double[]> positions)
    {
        if (Layout.Count == Layout.Terms.Count)
        {
            return this;
        }

        var before = NewDensity();
        var probes = positions
            .Chunk(Math.Max(positions.Count / DrawsProbed, 1))
            .Select(near => before.Values(near[^1]).ToArray());
        var curvature = new LikelihoodCurvature(Likelihood.Copy(), [.. probes]);
        var retuned = this with { Blocks = [.. Blocks.Select(block => block.Retuned(curvature))] };
        var after = retuned.NewDensity();
        foreach (var position in positions)
        {
            after.Unconstrain(before.Values(position), position);
        }

        return retuned;
    }

    /// <summary>
    /// The values that a group's effects move with: the coefficients and the effects of smaller groups. That is exact for the
    /// largest group. Another would make up for changes that a larger one absorbs, so it follows only if the metric has no room.
    /// </summary>
    private static int[] FollowedBy(GroupSlots group, ValueLayout layout)
    {
        var coefficients = layout.Terms.Where(term => layout.RoleOf(term) == TermRole.Coefficient).Select(layout.IndexOf);
        var smaller = layout
            .Groups.Where(other => other.Levels.Length < group.Levels.Length)
            .OrderBy(other => other.Levels.Length)
            .SelectMany(other => Enumerable.Range(other.FirstEffect, other.EffectCount))
            .ToList();
        var others = layout.Groups.Where(other => other.Columns[0].Grouping != group.Columns[0].Grouping);
        var isLargest = others.All(other => other.Levels.Length < group.Levels.Length);
        var hasRoom = layout.Terms.Count + smaller.Count + group.EffectCount <= MostCoupled;
        return hasRoom && !isLargest ? [] : [.. coefficients.Concat(smaller).Take(MostCoupled)];
    }
}
