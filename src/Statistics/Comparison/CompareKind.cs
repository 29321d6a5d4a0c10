using Quadrat.Core.Configuration;
using Quadrat.Core.Problems;
using Quadrat.Core.Stages;
using Quadrat.Core.Tables;
using Quadrat.Statistics.Designs;
using Quadrat.Statistics.Diagnostics;
using Quadrat.Statistics.Fitting;
using Quadrat.Statistics.Posterior;
using Quadrat.Statistics.Randomness;

namespace Quadrat.Statistics.Comparison;

/// <summary>Ranks fits of the same rows by leave-one-out or k-fold cross-validation, or by WAIC.</summary>
public sealed class CompareKind : IStageKind
{
    private const string Fits = "fits";
    private const string Loo = "loo";
    private const string Waic = "waic";
    private const string Kfold = "kfold";

    public string Name => "compare";

    public StageAction Plan(IStagePlanner stage)
    {
        var settings = stage.Settings;
        var method = ReadMethod(settings);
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
                var validation = new CrossValidation(fit, model, rows, run);
                output.Report(method.Complete(validation, folds).OfType<Finding>());
                scores.Add(validation.Score);
            }

            ComparisonTables.AddTo(output, scores, rows, by, method.Elpd);
            return output;
        };
    }

    private static Method ReadMethod(Settings settings)
    {
        var criterion = settings.Choice("criterion", [Loo, Waic, Kfold], Loo);
        foreach (var (key, needed) in new[] { ("max_refits", Loo), ("folds", Kfold), ("group", Kfold) })
        {
            if (criterion != needed && settings.Has(key))
            {
                settings.Reject(key, $"This needs criterion = \"{needed}\".");
            }
        }

        return new Method(criterion, settings.Integer("max_refits", 20, min: 0), criterion == Kfold ? new Folds(settings) : null);
    }

    private static void RefuseMixedZeros(List<ModelSettings> models, FittedModel model, Table rows, Settings settings)
    {
        if (Comparability.ObstacleOfZeros(models) is { } obstacle && model.Design.Response(rows).Contains(0))
        {
            throw settings.Mistake(Fits, obstacle);
        }
    }

    /// <summary>The criterion that ranks the fits, with its settings.</summary>
    private sealed record Method(string Criterion, int MaxRefits, Folds? Folds)
    {
        public double Elpd(PointwiseFit point) =>
            Criterion switch
            {
                Loo => point.ElpdLoo,
                Waic => point.ElpdWaic,
                _ => point.ElpdKfold,
            };

        /// <summary>Makes the refits that the criterion needs.</summary>
        public Finding?[] Complete(CrossValidation validation, int[][]? folds) =>
            Criterion switch
            {
                Loo => [validation.RefitSwayingRows(MaxRefits)],
                Waic =>
                [
                    validation.HighParetoK(
                        Severity.Warning,
                        "Each sways the fit too much for LOO to be trusted there, and WAIC is no surer. "
                            + "Set criterion = \"loo\" to refit without each of a few such rows, or \"kfold\" if they are many."
                    ),
                ],
                _ =>
                [
                    .. validation.ScoreFolds(folds!),
                    validation.HighParetoK(Severity.Note, "That makes its LOOIC and WAIC unsure, but not its k-fold score."),
                ],
            };
    }
}
