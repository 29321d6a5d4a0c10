using Quadrat.Core.Stages;
using Quadrat.Core.Tables;
using Quadrat.Statistics.Checks;
using Quadrat.Statistics.Formulas;
using Quadrat.Statistics.Models;
using Quadrat.Statistics.Posterior;
using Quadrat.Statistics.Priors;

namespace Quadrat.Statistics.Fitting;

/// <summary>Samples the posterior of a model given as formulas.</summary>
public sealed class FitKind : IStageKind
{
    public string Name => FittedModelInput.Kind;

    public IReadOnlyList<string> TablesKnownByContent => ["data"];

    public string Respell(string key, string text) => key == "formula" ? FormulaSpacing.Standard(text) : text;

    public StageAction Plan(IStagePlanner stage)
    {
        var settings = FitSettings.Read(stage.Name, stage.Settings);
        var model = settings.Model;
        stage.Gives(StageOutput.Main, "effects", "diagnostics", "rows", FittedModelInput.ModelTable, FittedModelInput.DrawsTable);
        stage.Gives(FitChecks.TableNames);

        // The fit's own key leaves out files and lines, so bad rows are named by a check that sees them.
        stage.Precheck(check =>
        {
            var placed = check.Table(model.Data, stage.Settings, "data", model.OwnColumnsWithPlaces);
            return run => _ = new ModelRows(model, run.Read(placed));
        });
        var data = stage.TableAt("data", model.OwnColumns);
        return run => Run(settings, new ModelRows(model, run.Read(data)), run);
    }

    private static StageOutput Run(FitSettings settings, ModelRows rows, IStageRun run)
    {
        var model = settings.Model;
        var priors = new ModelPriors(settings.Priors, rows.Design, rows.Used);
        var posterior = ModelPosterior.Of(rows.Design, rows.Used, priors);
        var fit = settings.Sample(posterior, run.Seed, run.Work);
        var tables = new FitTables(fit, settings.IntervalMass);
        var terms = tables.Terms();
        var draws = tables.Draws();
        var fitted = new FittedModel(rows.Design, draws);
        var output = new StageOutput()
            .Add(StageOutput.Main, terms)
            .Add("effects", tables.Effects(fitted))
            .Add("diagnostics", tables.Diagnostics(model, rows))
            .Add("rows", rows.ToTable())
            .Add(FittedModelInput.ModelTable, ModelDescription.Write(rows.Design, rows.Used))
            .Add(FittedModelInput.DrawsTable, draws, inDatabase: false)
            .Report(FitFindings.OfModel(model.Stage, rows, priors, posterior))
            .Report(new FactorFindings(model.Stage, rows.Design, rows.Used).All())
            .Report(FitFindings.OfSampling(model.Stage, fit))
            .Result($"rows.{model.Name}", rows.Used.RowCount);
        AddResults(output, model.Name, terms, fit);
        new FitChecks(settings, fit, fitted, rows.Used, run.Seed).AddTo(output, priors, run.Work);
        return output;
    }

    private static void AddResults(StageOutput output, string model, Table terms, Fit fit)
    {
        foreach (var (term, mean, sd) in terms.Texts("term").Zip(terms.Numbers("mean"), terms.Numbers("sd")))
        {
            output.Result($"coef.{model}.{term}", mean, sd);
        }

        output
            .Result($"diagnostics.{model}.rhat", fit.Worst.Rhat)
            .Result($"diagnostics.{model}.ess_bulk", fit.Worst.BulkEss)
            .Result($"diagnostics.{model}.ess_tail", fit.Worst.TailEss)
            .Result($"diagnostics.{model}.divergent_share", fit.DivergentShare);
    }
}
