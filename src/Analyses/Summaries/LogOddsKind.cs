using Quadrat.Core.Problems;
using Quadrat.Core.Stages;
using Quadrat.Core.Tables;
using Quadrat.Statistics.Likelihood;

namespace Quadrat.Analyses.Summaries;

/// <summary>A binomial logit model with one factor: each level's log odds ratio to a reference, with its interval.</summary>
public sealed class LogOddsKind : IStageKind
{
    public string Name => "log_odds";

    public StageAction Plan(IStagePlanner stage)
    {
        var settings = stage.Settings;
        var factor = settings.Text("factor");
        var reference = settings.Text("reference");
        var key = settings.Text("key", stage.Name);
        var successes = settings.Text("successes");
        var trials = settings.Text("trials");
        var data = stage.TableAt("data", TableViews.Canonical(factor, successes, trials));
        stage.Gives(StageOutput.Main);
        return run =>
        {
            var rows = new CompleteRows(run.Read(data), [successes, trials], factors: [factor]);
            var levels = Group.Split(rows.Table, factor).Select(group => LevelCounts.Of(group, successes, trials)).ToList();
            var baseline = levels.Find(level => level.Name == reference)
                ?? throw settings.Mistake(
                    "reference",
                    $"No row has {factor} \"{reference}\". {Spelling.Suggest(reference, levels.Select(level => level.Name))}"
                );
            return Summarise(levels, baseline, key).Report(rows.LeftOut);
        };
    }

    private static StageOutput Summarise(List<LevelCounts> levels, LevelCounts baseline, string key)
    {
        var output = new StageOutput();
        var table = new TableBuilder("level", "successes", "trials", "share", "estimate", "lower", "upper");
        foreach (var level in levels)
        {
            var fit = level != baseline && level.IsMixed && baseline.IsMixed ? Contrast(level, baseline) : null;
            var estimate = fit?.Estimates[1] ?? double.NaN;
            var interval = fit?.ProfileInterval(1) ?? ConfidenceInterval.Undefined;
            table.Add(level.Name, level.Successes, level.Trials, level.Share, estimate, interval.Lower, interval.Upper);
            if (level != baseline)
            {
                var name = $"{key}.{level.Name}_vs_{baseline.Name}";
                output.Result(name, estimate, fit?.StandardError(1) ?? double.NaN);
                output.Result($"{name}.lower", interval.Lower).Result($"{name}.upper", interval.Upper);
            }
        }

        output.Add(StageOutput.Main, table.Build());
        return output.Report(
            levels
                .Where(level => !level.IsMixed)
                .Select(level => new Finding(
                    Severity.Note,
                    "log odds undefined",
                    $"Every trial of \"{level.Name}\" ended alike, so it has no log odds."
                ))
        );
    }

    // The other levels have parameters of their own, so they drop out of the profile.
    private static LikelihoodFit Contrast(LevelCounts level, LevelCounts baseline) =>
        MaximumLikelihood.Fit(
            values => baseline.LogLikelihood(values[0]) + level.LogLikelihood(values[0] + values[1]),
            [new FreeParameter("reference", baseline.LogOdds), new FreeParameter("contrast", level.LogOdds - baseline.LogOdds)]
        );

    /// <summary>The pooled trials of one level of the factor.</summary>
    private sealed record LevelCounts(string Name, long Successes, long Trials)
    {
        /// <summary>Whether it has both successes and failures, without which its log odds are infinite.</summary>
        public bool IsMixed => Successes > 0 && Successes < Trials;

        public double Share => (double)Successes / Trials;

        public double LogOdds => Math.Log((double)Successes / (Trials - Successes));

        public static LevelCounts Of(Group group, string successes, string trials)
        {
            List<(double Successes, double Trials)> rows = [.. group.Rows.Numbers(successes).Zip(group.Rows.Numbers(trials))];
            if (!rows.TrueForAll(row => IsCount(row.Successes) && IsCount(row.Trials - row.Successes)))
            {
                throw new BadDataException(
                    "not a count",
                    $"For {group.Label}, {successes} must be a whole number from 0 to {trials}."
                );
            }

            return new LevelCounts($"{group.Values[0]}", (long)rows.Sum(row => row.Successes), (long)rows.Sum(row => row.Trials));

            static bool IsCount(double value) => double.IsInteger(value) && value >= 0;
        }

        /// <summary>The binomial log-likelihood without its constant: y η − n ln(1 + e^η).</summary>
        public double LogLikelihood(double logOdds) => Successes * logOdds - Trials * Math.Log(1 + Math.Exp(logOdds));
    }
}
