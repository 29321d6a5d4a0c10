using Quadrat.Analyses.Summaries;
using Quadrat.Core.Problems;
using Quadrat.Core.Stages;
using Quadrat.Core.Tables;
using Quadrat.Statistics.Likelihood;
using Quadrat.Statistics.Randomness;

namespace Quadrat.Analyses.Spread;

/// <summary>Fits a negative-binomial Ricker curve in each group by maximum likelihood.</summary>
public sealed class RickerKind : IStageKind
{
    private const int Draws = 1000;
    private const int CurvePoints = 60;

    public string Name => "ricker";

    public StageAction Plan(IStagePlanner stage)
    {
        var settings = stage.Settings;
        var by = settings.Texts("by");
        var key = settings.Text("key", stage.Name);
        var founders = LandscapeColumns.Named(settings, "founders");
        var offspring = LandscapeColumns.Named(settings, "offspring");
        string[] counts = settings.OptionalText("competitors") is { } competitors
            ? [founders, offspring, competitors]
            : [founders, offspring];
        var data = stage.TableAt("data", TableViews.Canonical([.. by, .. counts]));
        stage.Gives(StageOutput.Main, "curve", "draws");
        return run =>
        {
            var rows = new CompleteRows(run.Read(data), counts);
            var groups = Group.Split(rows.Table, by);
            var fits = run.Work.Map(groups.Count, i => Fit(groups[i], counts));
            var output = new StageOutput().Report(rows.LeftOut);
            return output
                .Add(StageOutput.Main, Estimates(fits, by, key, output))
                .Add("curve", Curves(fits, by))
                .Add("draws", ParameterDraws(fits, by, run.Seed), inDatabase: false);
        };
    }

    private static GroupFit Fit(Group group, string[] columns)
    {
        var counts = columns.Select(group.Rows.Numbers).ToArray();
        var offspring = counts[1];
        var competitors = counts.Length > 2 ? counts[2] : new double[offspring.Length];
        var trials = counts[0]
            .Select((founders, row) => new GrowthTrial(founders, competitors[row], offspring[row]))
            .Where(trial => trial.Founders > 0)
            .ToList();
        if (counts.Any(column => column.Min() < 0) || trials.DistinctBy(trial => trial.Founders).Count() < 2)
        {
            throw new BadDataException(
                "growth trials",
                $"A Ricker curve for {group.Label} needs counts of 0 or more, at two or more values of {columns[0]}."
            );
        }

        var fit = RickerGrowth.Fit(trials);
        return new GroupFit(group, trials, fit, [.. fit.Parameters.Select((_, i) => fit.ProfileInterval(i))]);
    }

    private static Table Estimates(GroupFit[] fits, IReadOnlyList<string> by, string key, StageOutput output)
    {
        var table = new TableBuilder([.. by, "parameter", "estimate", "se", "lower", "upper", "n", "aic"]);
        foreach (var (group, trials, fit, intervals) in fits)
        {
            foreach (var (i, name) in RickerGrowth.Names.Take(intervals.Length).Index())
            {
                var estimate = fit.Estimates[i];
                var error = fit.StandardError(i);
                var (lower, upper) = intervals[i];
                table.Add([.. group.Values, name, estimate, error, lower, upper, trials.Count, fit.Aic]);
                output.Result($"{group.Key(key)}.{name}", estimate, error);
                if (!fit.Converged || !fit.IsIdentified(i, intervals[i]))
                {
                    // An unbounded shape only says that the counts are no more variable than Poisson.
                    var severity = fit.Converged && i == RickerGrowth.ShapeIndex ? Severity.Note : Severity.Unreliable;
                    output.Report(new Finding(severity, "not identified", $"For {group.Label}, {name} is not pinned down."));
                }
            }
        }

        return table.Build();
    }

    private static Table Curves(GroupFit[] fits, IReadOnlyList<string> by)
    {
        var table = new TableBuilder([.. by, "founders", "mean"]);
        foreach (var (group, trials, fit, _) in fits)
        {
            foreach (var founders in MathNet.Numerics.Generate.LinearSpaced(CurvePoints, 0, trials.Max(trial => trial.Founders)))
            {
                table.Add([.. group.Values, founders, RickerGrowth.From(fit.Estimates).Mean(founders, competitors: 0)]);
            }
        }

        return table.Build();
    }

    private static Table ParameterDraws(GroupFit[] fits, IReadOnlyList<string> by, ulong seed)
    {
        var table = new TableBuilder([.. by, .. RickerGrowth.Names]);
        foreach (var (group, _, fit, intervals) in fits)
        {
            // The normal approximation to an unbounded shape would reach values near 0, which the data rule out.
            double? heldShape = double.IsFinite(intervals[RickerGrowth.ShapeIndex].Upper)
                ? null
                : RickerGrowth.From(fit.Estimates).Shape;
            foreach (var draw in fit.Draw(Draws, new RandomStream(group.Seed(seed))).Select(RickerGrowth.From))
            {
                table.Add([.. group.Values, draw.R, draw.Alpha, heldShape ?? draw.Shape, draw.CompetitorAlpha]);
            }
        }

        return table.Build();
    }

    /// <summary>One group's curve, with the profile interval of each parameter.</summary>
    private sealed record GroupFit(Group Group, List<GrowthTrial> Trials, LikelihoodFit Fit, ConfidenceInterval[] Intervals);
}
