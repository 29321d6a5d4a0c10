using Quadrat.Core.Configuration;
using Quadrat.Core.Stages;
using Quadrat.Core.Tables;
using Quadrat.Statistics.Designs;
using Quadrat.Statistics.Fitting;
using Quadrat.Statistics.Posterior;
using Quadrat.Statistics.Randomness;

namespace Quadrat.Statistics.Comparison;

/// <summary>Ranks fits of the same rows by leave-one-out or k-fold cross-validation, or by WAIC.</summary>
public sealed class CompareKind : IStageKind
{
    private const string Fits = "fits";

    public string Name => "compare";

    public StageAction Plan(IStagePlanner stage)
    {
        var settings = stage.Settings;
        var method = new ComparisonMethod(settings);
        var by = settings.OptionalText("by");
        stage.Gives(ComparisonTables.Names);
        var inputs = settings
            .Texts(Fits)
            .Distinct()
            .Select(name => FittedModelInput.Declare(stage, name, settings, Fits))
            .Where(input => stage.StageKinds.GetValueOrDefault(input.Stage) == FittedModelInput.Kind)
            .ToList();
        var fits = inputs.ConvertAll(input => FitSettings.Read(input.Stage, stage.SettingsOf(input.Stage)!));
        var models = fits.ConvertAll(fit => fit.Model);
        if (Comparability.Obstacle(models) is { } obstacle)
        {
            settings.Reject(Fits, obstacle);
            return _ => new StageOutput();
        }

        var compared = new ComparedRows(stage.Name, models, settings);
        stage.Precheck(check =>
        {
            var placed = check.Table(models[0].Data, settings, Fits, compared.WithPlaces);
            return run => compared.RefuseDifferences(run.Read(placed));
        });
        var data = stage.Table(models[0].Data, settings, Fits, compared.Shared);
        return run =>
        {
            var rows = run.Read(data);
            var folds = method.Folds?.Split(rows, new RandomStream(run.Seed));
            var output = new StageOutput();
            var scores = new List<ModelScore>();
            foreach (var (fit, input) in fits.Zip(inputs))
            {
                run.Work.Progress((double)scores.Count / fits.Count);
                var model = input.Load(run);
                RefuseMixedZeros(models, model, rows, settings);
                if (scores.Count == 0)
                {
                    // All the fits have the same weights.
                    output.Report(method.OfWeights(stage.Name, model.Design.Formula.Additions.Weights.Over(rows)));
                }

                var validation = new CrossValidation(fit, model, rows, run);
                output.Report(method.Complete(validation, folds));
                scores.Add(validation.Score);
            }

            ComparisonTables.AddTo(output, scores, rows, by, method.Elpd);
            return output;
        };
    }

    private static void RefuseMixedZeros(List<ModelSettings> models, FittedModel model, Table rows, Settings settings)
    {
        if (Comparability.ObstacleOfZeros(models) is { } obstacle && model.Design.Response(rows).Contains(0))
        {
            throw settings.Mistake(Fits, obstacle);
        }
    }
}
