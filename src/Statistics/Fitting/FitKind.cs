using Quadrat.Core.Problems;
using Quadrat.Core.Stages;
using Quadrat.Core.Tables;
using Quadrat.Statistics.Formulas;
using Quadrat.Statistics.Models;
using Quadrat.Statistics.Posterior;
using Quadrat.Statistics.Priors;
using Quadrat.Statistics.Randomness;
using Quadrat.Statistics.Sampling;

namespace Quadrat.Statistics.Fitting;

/// <summary>Samples the posterior of a model given as formulas.</summary>
public sealed class FitKind : IStageKind
{
    public string Name => FittedModelInput.Kind;

    public IReadOnlyList<string> TablesKnownByContent => ["data"];

    public string Respell(string key, string text) => key == "formula" ? FormulaSpacing.Standard(text) : text;

    public StageAction Plan(IStagePlanner stage)
    {
        var settings = stage.Settings;
        var model = new ModelSettings(stage.Name, settings);
        var sampler = SamplerSettings.Read(settings);
        var plan = new FitPlan(
            model,
            new PriorSettings(settings.Section("priors")),
            sampler,
            ConvergenceCriteria.Read(settings, sampler),
            settings.Number("interval", 0.95, 0.5, 0.999)
        );

        // The fit's own key leaves out files and lines, so bad rows are named by a check that sees them.
        stage.Precheck(check =>
        {
            var placed = check.Table(model.Data, settings, "data", model.OwnColumnsWithPlaces);
            return run => _ = new ModelRows(model, run.Read(placed));
        });
        var data = stage.TableAt("data", model.OwnColumns);
        return run => plan.Run(new ModelRows(model, run.Read(data)), run);
    }

    private sealed record FitPlan(
        ModelSettings Model,
        PriorSettings Priors,
        SamplerSettings Sampler,
        ConvergenceCriteria Criteria,
        double IntervalMass
    )
    {
        // Chains take the streams from 0 up.
        private const long StartStream = -1,
            CheckStream = -2;

        public StageOutput Run(ModelRows rows, IStageRun run)
        {
            var priors = new ModelPriors(Priors, rows.Design, rows.Used);
            var posterior = ModelPosterior.Of(rows.Design, rows.Used, priors);
            var fit = new Fit(posterior, Start(posterior, run.Seed), Sampler, Criteria, run.Seed, run.Work);
            var tables = new FitTables(fit, IntervalMass);
            var (terms, draws) = (tables.Terms(), tables.Draws());
            var fitted = new FittedModel(rows.Design, draws);
            var check = new PredictiveCheck(fitted, rows.Used, IntervalMass, new RandomStream(run.Seed, CheckStream));
            var output = new StageOutput()
                .Add(StageOutput.Main, terms)
                .Add("effects", tables.Effects(fitted))
                .Add("diagnostics", tables.Diagnostics(Model, rows))
                .Add("rows", rows.ToTable())
                .Add("check", check.Statistics())
                .Add("histogram", check.Histogram())
                .Add(FittedModelInput.ModelTable, ModelDescription.Write(rows.Design, rows.Used))
                .Add(FittedModelInput.DrawsTable, draws, inDatabase: false)
                .Report(FitFindings.OfModel(Model.Stage, rows, priors, posterior))
                .Report(FitFindings.OfSampling(Model.Stage, fit))
                .Result($"rows.{Model.Name}", rows.Used.RowCount);
            AddResults(output, terms, fit);
            return check.BayesR2 is { } r2 ? output.Result($"bayes_r2.{Model.Name}", r2.Mean, r2.Sd) : output;
        }

        private double[] Start(ModelPosterior posterior, ulong seed)
        {
            if (posterior.Dimension == 0)
            {
                throw Model.Mistake("The model has nothing to estimate. Give it an intercept or another term.");
            }

            var start = new StartingPoint(posterior);
            var first = posterior.Layout.Terms.Select((term, i) => $"{term} = {start.Values[i]:G3}").ToList();
            return start.Find(new RandomStream(seed, StartStream))
                ?? throw new QuadratException(
                    $"{Model.Stage} found no starting values at which every row has a possible mean and a finite slope. "
                        + $"It began with {string.Join(", ", first)}. Look for a division by zero or the logarithm of zero in the mean, "
                        + "or give the terms a start or bounds in priors."
                );
        }

        private void AddResults(StageOutput output, Table terms, Fit fit)
        {
            foreach (var (term, mean, sd) in terms.Texts("term").Zip(terms.Numbers("mean"), terms.Numbers("sd")))
            {
                output.Result($"coef.{Model.Name}.{term}", mean, sd);
            }

            output
                .Result($"diagnostics.{Model.Name}.rhat", fit.Worst.Rhat)
                .Result($"diagnostics.{Model.Name}.ess_bulk", fit.Worst.BulkEss)
                .Result($"diagnostics.{Model.Name}.ess_tail", fit.Worst.TailEss)
                .Result($"diagnostics.{Model.Name}.divergent_share", fit.DivergentShare);
        }
    }
}
