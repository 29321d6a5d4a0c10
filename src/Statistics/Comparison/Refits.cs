using System.Numerics.Tensors;
using Quadrat.Core.Stages;
using Quadrat.Core.Tables;
using Quadrat.Statistics.Designs;
using Quadrat.Statistics.Expressions;
using Quadrat.Statistics.Fitting;
using Quadrat.Statistics.Models;
using Quadrat.Statistics.Posterior;
using Quadrat.Statistics.Priors;
using Quadrat.Statistics.Randomness;

namespace Quadrat.Statistics.Comparison;

/// <summary>
/// Fits a model again with some rows left out. Only the densities of those rows are read from a refit, so it is shorter than the
/// fit and held to the lower criteria that averages need.
/// </summary>
internal sealed class Refits
{
    private const int Chains = 2;
    private const int Draws = 500;
    private const double MaxRhat = 1.05;
    private const double MinEss = 100;
    private const double CarefulAcceptance = 0.97;

    private readonly FitSettings _settings;
    private readonly ModelDesign _design;
    private readonly Table _rows;
    private readonly ulong _seed;
    private readonly Work _work;

    public Refits(FitSettings fit, ModelDesign design, Table rows, IStageRun run)
    {
        _settings = fit with
        {
            Sampler = fit.Sampler with { Chains = Chains, Draws = Draws },
            Criteria = new ConvergenceCriteria(
                Math.Max(fit.Criteria.MaxRhat, MaxRhat),
                Math.Min(fit.Criteria.MinEss, MinEss),
                Math.Max(fit.Criteria.MaxDraws, Draws)
            ),
        };
        _design = design;
        _rows = rows;
        _seed = run.Seed;

        // Refits run side by side, so each keeps to one thread and leaves the progress bar alone.
        _work = new Work(cancellation: run.Work.Cancellation);
    }

    /// <summary>
    /// A row's log likelihood under each draw of a fit that gives it this weight; null if that did not converge.
    /// </summary>
    public double[]? WithRowWeighted(int row, double weight)
    {
        var seed = new RandomStream(_seed, row, BitConverter.DoubleToInt64Bits(weight)).NextBits();
        var weights = Enumerable.Range(0, _rows.RowCount).Select(other => other == row ? weight : 1).ToArray();
        var weighted = _rows.With(new NumberColumn(ResponseValues.RefitWeightColumn, weights));

        // A row of weight zero keeps the default priors exactly as they were. But if its mean can be impossible, it would still
        // wall off the values at which it is, so then it has to go.
        var mustGo = weight == 0 && _design.Formula.Location is not Variable;
        var (model, isConverged) = Sample(mustGo ? _rows.Where(other => other != row) : weighted, seed);
        return isConverged ? LikelihoodsOf([row], model, seed).Of(0) : null;
    }

    /// <summary>The log predictive density of each row of a fold, from a fit to the others.</summary>
    public (double[] LogDensities, bool IsConverged) Without(int[] fold)
    {
        var seed = new RandomStream(_seed, fold[0]).NextBits();
        var (model, isConverged) = Sample(_rows.Take(Enumerable.Range(0, _rows.RowCount).Except(fold)), seed);
        var likelihoods = LikelihoodsOf(fold, model, seed);
        return ([.. fold.Select((_, row) => LogMeanExp(likelihoods.Of(row)))], isConverged);
    }

    private static double LogMeanExp(double[] logs)
    {
        var highest = logs.Max();
        if (double.IsInfinity(highest))
        {
            return highest;
        }

        TensorPrimitives.Subtract(logs, highest, logs);
        TensorPrimitives.Exp<double>(logs, logs);
        return highest + Math.Log(TensorPrimitives.Average<double>(logs));
    }

    private RowLikelihoods LikelihoodsOf(int[] rows, FittedModel refit, ulong seed)
    {
        var unseen = _rows.Take(rows);
        var prediction = refit.AtNewLevels(unseen, seed, refit.Groups.Select(group => group.Name));
        return new RowLikelihoods(prediction, _design.Observed(unseen));
    }

    private (FittedModel Model, bool IsConverged) Sample(Table rows, ulong seed)
    {
        // Default priors take their scale from the response, so they are set from all the rows, as they were for the fit.
        var posterior = ModelPosterior.Of(_design, rows, new ModelPriors(_settings.Priors, _design, _rows));
        var fit = _settings.Sample(posterior, seed, _work);
        if (!fit.IsConverged)
        {
            // Two short chains can be unlucky, so the second try has more of them, and smaller steps.
            var acceptance = Math.Max(_settings.Sampler.TargetAcceptance, CarefulAcceptance);
            var careful = _settings.Sampler with { Chains = 2 * Chains, TargetAcceptance = acceptance };
            fit = (_settings with { Sampler = careful }).Sample(posterior, seed, _work);
        }

        return (new FittedModel(_design, new FitTables(fit, _settings.IntervalMass).Draws()), fit.IsConverged);
    }
}
