using Quadrat.Core.Stages;
using Quadrat.Core.Tables;
using Quadrat.Statistics.Fitting;
using Quadrat.Statistics.Models;
using Quadrat.Statistics.Posterior;
using Quadrat.Statistics.Priors;
using Quadrat.Statistics.Randomness;

namespace Quadrat.Statistics.Checks;

/// <summary>Everything that helps a reader to judge a fit once it is sampled.</summary>
internal sealed class FitChecks(FitSettings settings, Fit fit, FittedModel model, Table rows, ulong seed)
{
    // Chains take the streams from 0 up, and the start takes −1.
    private const long ReplicateStream = -2;
    private const long ResidualStream = -3;
    private const long PeakStream = -4;

    private const int BriefIterations = 150;
    private const double MostRowGradients = 1e10;

    public static IReadOnlyList<string> TableNames { get; } =
    ["check", "histogram", "curves", "residuals", "residual_quantiles", "residual_quartiles", "sensitivity"];

    private string Stage => settings.Model.Stage;

    public void AddTo(StageOutput output, ModelPriors priors, Work work)
    {
        AddPredictiveCheck(output);
        output.Add("curves", new EffectCurves(model, rows, settings.IntervalMass).ToTable());

        var written = priors.Assigned.Where(prior => prior.Key is not null).ToList();
        var priorCheck = new PriorCheck(fit, written, PosteriorWith, posterior => SampleBriefly(posterior, work));
        output.Add("sensitivity", priorCheck.ToTable()).Report(priorCheck.Findings(Stage));
        if (fit.IsConverged)
        {
            output.Report(DefaultPriorCheck.Findings(Stage, fit));
        }

        var peaks = new MissedPeaks(fit, [.. priors.Assigned.Where(prior => prior.IsInNonLinearMean)]);
        output.Report(peaks.Findings(Stage, new RandomStream(seed, PeakStream)));

        var residuals = new QuantileResiduals(model, rows, new RandomStream(seed, ResidualStream));
        output
            .Add("residuals", residuals.ToTable(), inDatabase: false)
            .Add("residual_quantiles", residuals.Quantiles())
            .Add("residual_quartiles", residuals.Quartiles());

        // Chains that have not settled, or a prior that fights the data, leave patterns whose cure is not in the formula.
        if (fit.IsConverged && !output.Findings.Any(finding => finding.Rule is PriorCheck.Rule))
        {
            output.Report(new ResidualFindings(Stage, model.Design.Formula, residuals).All());
        }
    }

    private void AddPredictiveCheck(StageOutput output)
    {
        var check = new PredictiveCheck(model, rows, settings.IntervalMass, new RandomStream(seed, ReplicateStream));
        output.Add("check", check.Statistics()).Add("histogram", check.Histogram());
        if (check.BayesR2 is { } r2)
        {
            output.Result($"bayes_r2.{settings.Model.Name}", r2.Mean, r2.Sd);
        }
    }

    private ModelPosterior PosteriorWith(IReadOnlyList<string> keys, Func<TermPrior, TermPrior> change) =>
        ModelPosterior.Of(model.Design, rows, new ModelPriors(settings.Priors.With(keys, change), model.Design, rows));

    /// <summary>About an eighth of a usual fit; null for a fit that takes minutes.</summary>
    private Fit? SampleBriefly(ModelPosterior posterior, Work work)
    {
        var brief = settings with
        {
            Sampler = settings.Sampler with { Chains = 2, Warmup = BriefIterations, Draws = BriefIterations },
            Criteria = settings.Criteria with { MaxDraws = BriefIterations },
        };
        var isAffordable = (double)fit.Run.Gradients * rows.RowCount < MostRowGradients;
        return isAffordable ? brief.Sample(posterior, seed, new Work(cancellation: work.Cancellation)) : null;
    }
}
