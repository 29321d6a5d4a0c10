using Quadrat.Core.Tables;
using Quadrat.Statistics.Designs;
using Quadrat.Statistics.Priors;

namespace Quadrat.Statistics.Models;

/// <summary>The parameter blocks of everything but the group effects.</summary>
internal static class PopulationBlocks
{
    public static List<IParameterBlock> Of(ModelDesign design, Table rows, ValueLayout layout, ModelPriors priors)
    {
        var blocks = new List<IParameterBlock>();
        foreach (var predictor in design.Predictors.Where(predictor => predictor.Columns.Count > 0))
        {
            blocks.Add(new Coefficients(predictor, rows, layout, priors, isCentred: design.HasThresholds));
        }

        foreach (var parameter in design.Constants.Where(parameter => !parameter.IsThreshold))
        {
            blocks.Add(new ConstantParameter(parameter.Name, layout.IndexOf(parameter.Name), priors.Constant(parameter)));
        }

        if (design.HasThresholds)
        {
            blocks.Add(ThresholdsOf(design, rows, layout, priors));
        }

        foreach (var predictor in design.Predictors)
        {
            blocks.AddRange(predictor.Smooths.Select(smooth => WeightsOf(smooth, priors.SmoothScale(predictor, smooth), layout)));
        }

        return blocks;
    }

    private static SmoothWeights WeightsOf(Smooth smooth, TermPrior scalePrior, ValueLayout layout) =>
        new(
            smooth.ScaleName,
            scalePrior,
            layout.IndexOf(smooth.ScaleName),
            layout.FirstWeightOf(smooth),
            SmoothEvidence.None(smooth.WeightNames.Count)
        );

    private static Thresholds ThresholdsOf(ModelDesign design, Table rows, ValueLayout layout, ModelPriors priors)
    {
        var predictor = design.Predictors.Single();
        return new Thresholds(
            [.. design.Constants.Select(priors.Threshold)],
            layout.IndexOf(design.Constants[0].Name),
            [.. predictor.Columns.Select(column => (layout.IndexOf(column.Name), column.Values(rows).Average()))],
            predictor.Offset.Over(rows).Average()
        );
    }
}
