using Quadrat.Core.Problems;
using Quadrat.Core.Tables;
using Quadrat.Statistics.Expressions;
using Quadrat.Statistics.Posterior;

namespace Quadrat.Analyses.Coexistence;

/// <summary>
/// Reads λ and α off one species' fit in one environment, by predicting for a plot with no neighbours and for plots with one.
/// That works however the formulas code their terms.
/// </summary>
internal sealed class FecundityFit
{
    private const int NoNeighbours = 0;

    private readonly List<string> _neighbours;
    private readonly FittedModel _model;
    private readonly Prediction _prediction;

    public FecundityFit(Community community, AnnualPlant plant, DensityFunction function, string environment, FittedModel model)
    {
        (Plant, Function, Environment, _model, _neighbours) = (plant, function, environment, model, [.. community.Neighbours]);
        var plots = Enumerable.Range(0, _neighbours.Count + 1).ToList();
        var covariates = model
            .Columns.Except([.. _neighbours, community.EnvironmentColumn])
            .Select(
                Column (name) =>
                    model.Covariate(name) is { } range
                        ? new NumberColumn(name, plots.Select(_ => range.Mean).ToArray())
                        : new TextColumn(name, plots.Select(_ => model.Levels(name)?[0]))
            );
        _prediction = model.At(
            new Table([
                new TextColumn(community.EnvironmentColumn, plots.Select(_ => environment)),
                .. _neighbours.Select(
                    (name, i) => new NumberColumn(name, plots.Select(plot => plot == i + 1 ? 1.0 : 0).ToArray())
                ),
                .. covariates,
            ])
        );
        Lambda = Evaluate("lambda", function.Lambda, NoNeighbours);
    }

    public AnnualPlant Plant { get; }

    public DensityFunction Function { get; }

    public string Environment { get; }

    public double[] Lambda { get; }

    public double[] Alpha(string neighbour) =>
        _model.Columns.Contains(neighbour)
            ? Evaluate("alpha", Function.Alpha, _neighbours.IndexOf(neighbour) + 1)
            : throw Function.Settings.Mistake(
                "alpha",
                $"The fit for {Plant.Name} has no term in \"{neighbour}\". Add it to the formula."
            );

    public PlantPosterior Facing(AnnualPlant rival)
    {
        var parameters = new OrderedDictionary<string, double[]>
        {
            [PlantPosterior.Lambda] = Lambda,
            [PlantPosterior.OwnAlpha] = Alpha(Plant.Column),
            [PlantPosterior.RivalAlpha] = Alpha(rival.Column),
        };
        foreach (var name in Function.VitalRate.Names().Except([DensityFunction.Eta, .. parameters.Keys]))
        {
            parameters[name] = Evaluate("vital_rate", new Variable(name), NoNeighbours);
        }

        var posterior = new PlantPosterior(Plant, Function, parameters);
        return posterior.Rates.All(rate => rate >= Function.LowestRate && rate <= Function.HighestRate && double.IsFinite(rate))
            ? posterior
            : throw Function.Settings.Mistake(
                "vital_rate",
                $"Some draws for {Plant.Name} are undefined or outside rate_bounds. Check both, and the fit's bounds."
            );
    }

    private double[] Evaluate(string key, Expression expression, int plot)
    {
        try
        {
            var draws = expression.Names().ToDictionary(name => name, name => _prediction.Predictor(name, plot));
            return [.. Enumerable.Range(0, _model.DrawCount).Select(draw => expression.Evaluate(name => draws[name][draw]))];
        }
        catch (PipelineException unknownPredictor)
        {
            throw Function.Settings.Mistake(key, unknownPredictor.Message);
        }
    }
}
