using Quadrat.Core.Configuration;
using Quadrat.Core.Problems;
using Quadrat.Core.Stages;
using Quadrat.Core.Tables;
using Quadrat.Statistics.Designs;
using Quadrat.Statistics.Diagnostics;
using Quadrat.Statistics.Expressions;
using Quadrat.Statistics.Posterior;

namespace Quadrat.Analyses.Predictions;

/// <summary>
/// Carries every draw of a fit through arithmetic on its mean, predictors and terms, at rows of the user's choice.
/// </summary>
public sealed class PredictKind : IStageKind
{
    private const string MeanName = "mean";

    public string Name => "predict";

    public StageAction Plan(IStagePlanner stage)
    {
        var settings = stage.Settings;
        var fit = FittedModelInput.Declare(stage, settings, "fit");
        var data = settings.Has("data") ? stage.TableAt("data") : null;
        var grid = new Grid(settings, "grid");
        var groups = settings.Texts("groups");
        var mass = settings.Number("interval", 0.95, min: 0.01, max: 0.999);
        var declared = settings.Section("quantities");
        (string Name, Expression Value)[] quantities =
            declared.Keys.Count == 0
                ? [(MeanName, new Variable(MeanName))]
                : [.. declared.Keys.Select(name => (name, declared.Expression(name)))];
        return run =>
        {
            var (rows, count) = grid.Cross(data is null ? null : run.Read(data));
            var draws = new NamedDraws(fit.Load(run), rows, groups, declared);
            var summaries = run.Work.Map(count * quantities.Length, index =>
                DrawSummary.Of(draws.Of(quantities[index % quantities.Length], index / quantities.Length), mass)
            );
            return Tabulate(stage.Name, rows, [.. quantities.Select(quantity => quantity.Name)], summaries);
        };
    }

    private static StageOutput Tabulate(string stage, Table rows, string[] quantities, DrawSummary[] summaries)
    {
        var output = new StageOutput();
        var table = new TableBuilder(["quantity", .. DrawSummary.ColumnNames]);
        foreach (var (index, summary) in summaries.Index())
        {
            var quantity = quantities[index % quantities.Length];
            table.Add([quantity, .. summary.Cells]);
            if (summaries.Length == quantities.Length)
            {
                output.Result($"{stage}.{quantity}", summary.Mean, summary.Sd);
            }
        }

        var repeated = rows.Take(Enumerable.Range(0, summaries.Length).Select(index => index / quantities.Length));
        return output.Add(StageOutput.Main, new Table([.. repeated.Columns, .. table.Build().Columns]));
    }

    /// <summary>What the names in a quantity stand for: the mean, a predictor, a term or a column, in that order.</summary>
    private sealed class NamedDraws(FittedModel model, Table rows, IReadOnlyList<string> groups, Settings quantities)
    {
        // Quantities of terms alone need no rows, so the model is set up at the rows only when asked.
        private readonly Lazy<Prediction> _prediction = new(() => model.At(rows.Columns.Count > 0 ? rows : OneRow, groups));

        private static Table OneRow => new(new NumberColumn("_row", new double[1]));

        private IEnumerable<string> Predictors => model.Design.Predictors.Select(predictor => predictor.Name);

        public double[] Of((string Name, Expression Value) quantity, int row)
        {
            var inputs = quantity
                .Value.Names()
                .ToDictionary(name => name, name => Of(name, row) ?? throw Unknown(name, quantity.Name));
            return quantity.Value.Over(inputs, model.DrawCount);
        }

        private PipelineException Unknown(string name, string quantity) =>
            quantities.Mistake(
                quantity,
                $"\"{name}\" is not the mean, a predictor, a term or a column of numbers. "
                    + Spelling.Suggest(name, [MeanName, .. Predictors, .. rows.ColumnNames, .. model.Terms])
            );

        private double[]? Of(string name, int row) =>
            name == MeanName ? _prediction.Value.Row(row).Means()
            : Predictors.Contains(name) ? _prediction.Value.Predictor(name, row)
            : model.Has(name) ? model.Draws(name)
            : rows.Has(name) && rows[name] is NumberColumn column ? [.. Enumerable.Repeat(column.Values[row], model.DrawCount)]
            : null;
    }
}
