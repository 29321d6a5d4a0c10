using Quadrat.Core.Stages;
using Quadrat.Statistics.Posterior;

namespace Quadrat.Analyses.Predictions;

/// <summary>
/// Carries every draw of a fit through arithmetic on its mean, predictors and terms, at rows of the user's choice, and then
/// through any averages over those rows and contrasts between them.
/// </summary>
public sealed class PredictKind : IStageKind
{
    public string Name => "predict";

    public StageAction Plan(IStagePlanner stage)
    {
        var settings = stage.Settings;
        var fit = FittedModelInput.Declare(stage, settings, "fit");
        var quantities = new Quantities(settings);
        var rows = new PredictionRows(stage, fit.Stage, quantities.NamesUsed);
        var contrast = Contrast.Read(settings);
        var mass = settings.Number("interval", 0.95, min: 0.01, max: 0.999);
        stage.Gives(StageOutput.Main, PredictPlan.OverviewTable);
        if (contrast is not null)
        {
            stage.Gives(PredictPlan.ContrastsTable, PredictPlan.ContrastsOverviewTable);
        }

        return new PredictPlan(stage.Name, fit, quantities, rows, contrast, mass).Run;
    }
}
