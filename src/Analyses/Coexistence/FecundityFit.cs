using MathNet.Numerics.Statistics;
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

    // The last plot holds these plants, to test the density function against the fit.
    private const double OwnInTest = 3;
    private const double RivalsInTest = 2;
    private const double HarmlessMismatch = 0.01;

    private readonly List<string> _neighbours;
    private readonly AnnualPlant _firstRival;
    private readonly FittedModel _model;
    private readonly Prediction _prediction;
    private readonly Dictionary<string, double[]> _alphas = [];

    public FecundityFit(CoexistenceDesign design, SpeciesModel fit, string environment, SharedCovariates covariates)
    {
        Plant = fit.Plant;
        Function = fit.Function;
        Environment = environment;
        _model = fit.Model;
        _neighbours = [.. design.Neighbours];
        _firstRival = design.Plants.First(plant => plant != Plant);
        var plots = new Table([.. _neighbours.Select(Counts), .. covariates.Columns(_model, environment, TestPlot + 1)]);
        _prediction = _model.At(plots);
        var mean = new MeanFecundity(fit, _prediction.Row(NoNeighbours));
        Lambda = mean.From(Evaluate("lambda", Function.Lambda, NoNeighbours));
        Findings = [.. mean.Findings()];
        Own = Facing(_firstRival);
    }

    public AnnualPlant Plant { get; }

    public DensityFunction Function { get; }

    public string Environment { get; }

    public double[] Lambda { get; }

    /// <summary>What a reader should know of how λ was found.</summary>
    public IReadOnlyList<Finding> Findings { get; }

    /// <summary>The posterior facing any one rival, for what does not depend on the rival.</summary>
    public PlantPosterior Own { get; }

    private int TestPlot => _neighbours.Count + 1;

    public double[] Alpha(string neighbour)
    {
        if (!_model.Columns.Contains(neighbour))
        {
            var message = $"The fit for {Plant.Name} has no term in \"{neighbour}\". Add it to the formula.";
            throw Function.Settings.Mistake("alpha", message);
        }

        if (!_alphas.TryGetValue(neighbour, out var draws))
        {
            draws = Evaluate("alpha", Function.Alpha, _neighbours.IndexOf(neighbour) + 1);
            _alphas[neighbour] = draws;
        }

        return draws;
    }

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
        if (!posterior.Rates.All(rate => double.IsFinite(rate) && rate >= Function.LowestRate && rate <= Function.HighestRate))
        {
            var message = $"Some draws for {Plant.Name} are undefined or outside rate_bounds. Check both, and the fit's bounds.";
            throw Function.Settings.Mistake("vital_rate", message);
        }

        return posterior;
    }

    /// <summary>Whether α and the vital rate give the same loss of seeds in a crowded plot as the fitted mean does.</summary>
    public bool AgreesWithFittedMean()
    {
        var alone = _prediction.Row(NoNeighbours).Means();
        var crowded = _prediction.Row(TestPlot).Means();
        var mismatches = _model
            .SpacedDraws(100)
            .Select(draw =>
            {
                var crowding = OwnInTest * Own[draw].OwnAlpha + RivalsInTest * Own[draw].RivalAlpha;
                var implied = Math.Exp(-Own.Growth(draw).LogSuppression(crowding));

                // The response may be the seeds or their logarithm.
                var ofSeeds = Math.Abs(implied - Math.Max(0, crowded[draw] / alone[draw]));
                var ofLogarithm = Math.Abs(implied - Math.Exp(crowded[draw] - alone[draw]));
                return double.MinNumber(ofSeeds, ofLogarithm);
            });
        return !(mismatches.Median() > HarmlessMismatch);
    }

    private NumberColumn Counts(string neighbour, int position)
    {
        var counts = new double[TestPlot + 1];
        counts[position + 1] = 1;
        if (neighbour == Plant.Column)
        {
            counts[TestPlot] = OwnInTest;
        }
        else if (neighbour == _firstRival.Column)
        {
            counts[TestPlot] = RivalsInTest;
        }

        return new NumberColumn(neighbour, counts);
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
