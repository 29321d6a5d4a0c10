using Quadrat.Core.Tables;
using Quadrat.Statistics.Designs;
using Quadrat.Statistics.Formulas;
using Quadrat.Statistics.Priors;

namespace Quadrat.Statistics.Models;

/// <summary>The parameter blocks of everything but the group effects.</summary>
internal static class PopulationBlocks
{
    public static List<IParameterBlock> Of(ModelDesign design, Table rows, ValueLayout layout, ModelPriors priors)
    {
        List<IParameterBlock> blocks =
        [
            .. design
                .Predictors.Where(predictor => predictor.Columns.Count > 0)
                .Select(p => new Coefficients(p, rows, layout, priors)),
        ];
        if (design.HasConstantSigma)
        {
            blocks.Add(new FamilyParameter(ModelFormula.SigmaName, layout.IndexOf(ModelFormula.SigmaName), priors.Sigma()));
        }

        if (design.Formula.Family.ShapeParameter is { } shape)
        {
            blocks.Add(new FamilyParameter(shape.Name, layout.IndexOf(shape.Name), priors.Shape(shape)));
        }

        return blocks;
    }
}
