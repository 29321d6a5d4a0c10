using Quadrat.Core.Tables;
using Quadrat.Statistics.Designs;
using Quadrat.Statistics.Formulas;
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
            var placed = Blocks.Select((block, i) => (block, First: Blocks.Take(i).Sum(earlier => earlier.Dimension))).ToList();
            var coupled = placed.SelectMany(p => Enumerable.Range(p.First, p.block.Dimension - p.block.EffectCount)).Take(MostCoupled).ToList();
            foreach (var (block, first) in placed.OrderBy(p => p.block.EffectCount).Where(p => coupled.Count + p.block.EffectCount <= MostCoupled))
            {
                coupled.AddRange(Enumerable.Range(first + block.Dimension - block.EffectCount, block.EffectCount));
            }

            return coupled;
        }
    }

    public static ModelPosterior Of(ModelDesign design, Table rows, ModelPriors priors)
    {
        var layout = new ValueLayout(design, rows);
        List<IParameterBlock> blocks =
            [.. design.Predictors.Where(predictor => predictor.Columns.Count > 0).Select(p => new Coefficients(p, rows, layout, priors))];
        if (design.HasConstantSigma)
        {
            blocks.Add(new FamilyParameter(ModelFormula.SigmaName, layout.IndexOf(ModelFormula.SigmaName), priors.Sigma()));
        }

        if (design.Formula.Family.ShapeParameter is { } shape)
        {
            blocks.Add(new FamilyParameter(shape.Name, layout.IndexOf(shape.Name), priors.Shape(shape)));
        }

        var positions = new RowLayout(design, rows);
        var additive = AdditiveDesign.Find(design, positions, layout);
        blocks.AddRange(layout.Groups.Select(group => EffectsOf(group, priors, additive?.Slots == group ? additive : null)));
        priors.RefuseUnusedKeys();
        return new ModelPosterior(layout, blocks, new ModelLikelihood(design, positions, layout));
    }

    public PosteriorDensity NewDensity() => new([.. Blocks.Select(block => block.ForChain())], Likelihood, Layout.Count);

    ILogDensity ISamplingTarget.NewDensity() => NewDensity();

    public ISamplingTarget Retuned(IReadOnlyList<double[]> positions)
    {
        if (Layout.Groups.Count == 0)
        {
            return this;
        }

        var before = NewDensity();
        var probes = positions.Chunk(Math.Max(positions.Count / DrawsProbed, 1)).Select(near => before.Values(near[^1]).ToArray());
        var curvature = new LikelihoodCurvature(Likelihood.Copy(), [.. probes]);
        var retuned = this with { Blocks = [.. Blocks.Select(block => block.Retuned(curvature))] };
        var after = retuned.NewDensity();
        foreach (var position in positions)
        {
            after.Unconstrain(before.Values(position), position);
        }

        return retuned;
    }

    private static IParameterBlock EffectsOf(GroupSlots group, ModelPriors priors, AdditiveDesign? additive) =>
        group.Columns is [var only] && additive is null
            ? new IndependentEffects(group, priors.GroupScale(only))
            : new CorrelatedEffects(
                group, [.. group.Columns.Select(priors.GroupScale)], priors.Correlations(group.Columns[0].Grouping), additive);
}
