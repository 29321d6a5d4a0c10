using Quadrat.Core.Tables;
using Quadrat.Statistics.Designs;
using Quadrat.Statistics.Models.Additive;
using Quadrat.Statistics.Models.Curvature;
using Quadrat.Statistics.Priors;
using Quadrat.Statistics.Sampling;

namespace Quadrat.Statistics.Models;

/// <summary>A model, its priors and its rows, as something that the sampler can draw from.</summary>
internal sealed record ModelPosterior(
    ValueLayout Layout,
    IReadOnlyList<IParameterBlock> Blocks,
    ModelLikelihood Likelihood,
    Lazy<CurvaturePattern> Pattern
) : ISamplingTarget
{
    /// <summary>The metric correlates at most this many coordinates, since its cost grows as their square.</summary>
    private const int MostCoupled = 240;

    /// <summary>The likelihood's curvature is averaged over at most this many draws.</summary>
    private const int MostDrawsProbed = 24;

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
            foreach (var (block, first) in placed.OrderBy(p => p.Block.EffectCount))
            {
                if (coupled.Count + block.EffectCount <= MostCoupled)
                {
                    coupled.AddRange(Enumerable.Range(first + block.Dimension - block.EffectCount, block.EffectCount));
                }
            }

            return coupled;
        }
    }

    /// <summary>
    /// Trading additive effects for leading ones moves each of n leading z a little, which is a distance of the order of √n.
    /// Going all the way does not pay, since the levels must jump between their peaks before the terms can move further.
    /// </summary>
    public double ShortestTrajectory =>
        Math.Sqrt(Blocks.OfType<CorrelatedEffects>().Sum(block => block.Additive?.Leading.Dimension ?? 0)) / 4;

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
        var positions = new RowLayout(design, rows, layout);
        var additive = AdditiveDesign.Find(design, positions, layout);
        var groups = layout.Groups.OrderBy(group => group.Levels.Length).ToList();
        foreach (var group in groups)
        {
            var scales = group.Columns.Select(priors.GroupScale).ToArray();
            var own = additive?.Slots == group ? additive : null;
            if (scales.Length > 1 || own is not null)
            {
                blocks.Add(new CorrelatedEffects(group, scales, priors.Correlations(group.Columns[0].Grouping), own));
            }
            else if (group == groups[^1] && ObservationEffects.Suits(group, design, positions, layout))
            {
                var rest = ModelLikelihood.OfPart(design, positions, layout, design.Formula.Location, leftOut: group.Columns);
                blocks.Add(new ObservationEffects(group, scales[0], rest, GroupEvidence.None(group)));
            }
            else
            {
                blocks.Add(new IndependentEffects(group, scales[0], GroupEvidence.None(group)));
            }
        }

        priors.RefuseUnusedKeys();
        var likelihood = new ModelLikelihood(design, positions, layout);
        return new ModelPosterior(layout, blocks, likelihood, new(() => PatternOf(layout, rows, groups, additive)));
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
        var count = Math.Min(positions.Count, MostDrawsProbed);
        var draws = Enumerable.Range(1, count).Select(i => before.Values(positions[i * positions.Count / count - 1]).ToArray());
        var curvature = new LikelihoodCurvature(Likelihood.Copy(), Pattern.Value, [.. draws], positions.Count);
        var retuned = this with { Blocks = [.. Blocks.Select(block => block.Retuned(curvature))] };
        var after = retuned.NewDensity();
        foreach (var position in positions)
        {
            after.Unconstrain(before.Values(position), position);
        }

        return retuned;
    }

    /// <summary>
    /// A group's effects move with the coefficients and with the effects of earlier groups. Additive effects are integrated out
    /// in a way that the curvature cannot see, so beside them each other group stands alone.
    /// </summary>
    private static CurvaturePattern PatternOf(ValueLayout layout, Table rows, List<GroupSlots> groups, AdditiveDesign? additive)
    {
        var terms = layout.Terms;
        var coefficients = Enumerable.Range(0, terms.Count).Where(term => layout.RoleOf(terms[term]) == TermRole.Coefficient);
        var weightCount = layout.Count - terms.Count - groups.Sum(group => group.EffectCount);
        var weightsOfSmooths = Enumerable.Range(terms.Count, weightCount);
        int[] followed = [.. coefficients.Concat(weightsOfSmooths).Take(groups.Count == 0 ? 0 : MostCoupled)];
        return additive is null
            ? new CurvaturePattern(layout, rows, followed, groups, areLinked: true)
            : new CurvaturePattern(layout, rows, [], groups.FindAll(group => group != additive.Slots), areLinked: false);
    }
}
