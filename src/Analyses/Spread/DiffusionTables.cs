using MathNet.Numerics.Statistics;
using Quadrat.Analyses.Summaries;
using Quadrat.Core.Problems;
using Quadrat.Core.Stages;
using Quadrat.Core.Tables;
using Quadrat.Statistics.Resampling;

namespace Quadrat.Analyses.Spread;

/// <summary>Fits D in one group after another, and gathers the output of a <c>diffusion</c> stage.</summary>
internal sealed class DiffusionTables(IReadOnlyList<string> by, string key)
{
    private readonly StageOutput _output = new();
    private readonly TableBuilder _estimates = new([.. by, "landscapes", "individuals", "diffusion", "se", "lower", "upper"]);
    private readonly TableBuilder _overdispersion = new([
        .. by,
        "diffusion",
        "lower",
        "upper",
        "concentration",
        "aic_multinomial",
        "aic_dirichlet",
    ]);

    private readonly TableBuilder _shares = new([.. by, "days", "patch", "observed", "fitted"]);
    private readonly TableBuilder _draws = new([.. by, "diffusion"]);

    public void Fit(Group group, List<DispersalTrial> trials, int replicates, IStageRun run)
    {
        var diffusion = trials.Count > 0 ? DiffusionFit.Multinomial(trials) : double.NaN;
        double[] draws =
            trials.Count > 1 && diffusion >= 0
                ? ClusterBootstrap.Replicates(trials, DiffusionFit.Multinomial, replicates, group.Seed(run.Seed), run.Work)
                : [diffusion];

        // A resample without an estimate is evenly spread, so it belongs above every other.
        var interval = ClusterBootstrap.PercentileInterval(draws.Select(draw => draw >= 0 ? draw : double.PositiveInfinity));
        var lower = draws.Length > 1 ? interval.Lower : double.NaN;
        var upper = draws.Length > 1 ? interval.Upper : double.NaN;
        var error = draws.StandardDeviation();
        _estimates.Add([.. group.Values, trials.Count, (long)trials.Sum(trial => trial.Total), diffusion, error, lower, upper]);
        _output.Result(group.Key(key), diffusion, error);
        foreach (var draw in draws.Where(double.IsFinite))
        {
            _draws.Add([.. group.Values, draw]);
        }

        if (!double.IsFinite(upper))
        {
            _output.Report(
                new Finding(
                    Severity.Warning,
                    "diffusion not bounded",
                    $"For {group.Label}, D has no interval: there are under two landscapes, or the counts are spread evenly."
                )
            );
        }

        if (diffusion > 0)
        {
            AddFitChecks(group, trials, diffusion);
        }
    }

    public StageOutput Build() =>
        _output
            .Add(StageOutput.Main, _estimates.Build())
            .Add("overdispersion", _overdispersion.Build())
            .Add("shares", _shares.Build())
            .Add("draws", _draws.Build(), inDatabase: false);

    private void AddFitChecks(Group group, List<DispersalTrial> trials, double diffusion)
    {
        var fit = DiffusionFit.DirichletMultinomial(trials, diffusion);
        var aic = 2 - 2 * trials.Sum(trial => trial.MultinomialLogLikelihood(diffusion));
        var interval = fit.WaldInterval(0);
        var concentration = fit.IsIdentified(1, fit.WaldInterval(1)) ? fit.Estimates[1] : double.NaN;
        _overdispersion.Add([.. group.Values, fit.Estimates[0], interval.Lower, interval.Upper, concentration, aic, fit.Aic]);
        _output.Result($"{group.Key(key)}.dirichlet_aic_gain", aic - fit.Aic);
        foreach (var design in DispersalTrial.Pool(trials))
        {
            foreach (var (patch, share) in design.Shares(diffusion).Index())
            {
                _shares.Add([.. group.Values, design.Days, patch + 1, design.Counts[patch] / design.Total, share]);
            }
        }
    }
}
