using Quadrat.Core.Problems;
using Quadrat.Core.Stages;
using Quadrat.Core.Tables;
using Quadrat.Statistics.Designs;
using Quadrat.Statistics.Diagnostics;
using Quadrat.Statistics.Fitting;
using Quadrat.Statistics.Posterior;

namespace Quadrat.Statistics.Comparison;

/// <summary>Scores one fit on rows that it has not seen, and says where that could not be done well.</summary>
internal sealed class CrossValidation
{
    private const int RowsABatch = 256;

    private readonly FitSettings _settings;
    private readonly FittedModel _model;
    private readonly Table _rows;
    private readonly Work _work;
    private readonly Refits _refits;
    private readonly RowLikelihoods _whole;

    public CrossValidation(FitSettings settings, FittedModel model, Table rows, IStageRun run)
    {
        _settings = settings;
        _model = model;
        _rows = rows;
        _work = run.Work;
        _refits = new Refits(settings, model.Design, rows, run);
        _whole = new RowLikelihoods(model.WithinGroups(rows), model.Design.Observed(rows));

        // A row at a time, so that no more than one row's draws are held on each thread.
        var batches = Enumerable.Range(0, rows.RowCount).Chunk(RowsABatch).ToList();
        var points = _work.Map(batches.Count, batch => Array.ConvertAll(batches[batch], row => PointwiseFit.Of(_whole.Of(row))));
        Score = new ModelScore(Stage, settings.Model.Name, model.DrawCount, [.. points.SelectMany(batch => batch)]);
    }

    /// <summary>By importance sampling at first; the methods below improve its points.</summary>
    public ModelScore Score { get; }

    private string Stage => _settings.Model.Stage;

    private string HighParetoWords =>
        $"In {Stage}, {Score.HighParetoRows.Count} of {_rows.RowCount} rows {(Score.HighParetoRows.Count == 1 ? "has" : "have")} "
        + $"a Pareto k above {Score.ParetoLimit:F2} (up to {Score.LargestParetoK:F2}).";

    /// <summary>For a criterion that does not rest on LOO.</summary>
    public Finding? HighParetoK(Severity severity, string advice) =>
        Score.HighParetoRows.Count == 0 ? null : new Finding(severity, "high Pareto k", $"{HighParetoWords} {advice}");

    /// <summary>
    /// Refits without each row that has a high Pareto k, unless there are more than <paramref name="most"/>. Rows of high leverage
    /// are refitted too if there is room for them.
    /// </summary>
    public Finding? RefitSwayingRows(int most)
    {
        var swaying = Score.SwayingRows.Count <= most ? Score.SwayingRows : Score.HighParetoRows;
        if (swaying.Count == 0 || swaying.Count > most)
        {
            return HighParetoK(
                Severity.Unreliable,
                $"Each sways the fit too much for LOO to be trusted there, and they are more than max_refits ({most}). "
                    + "Set criterion = \"kfold\", or raise max_refits so that each is left out exactly."
            );
        }

        var exact = _work.Map(swaying.Count, index =>
            ExactLoo.LogDensity(_whole.Of(swaying[index]), weight => _refits.WithRowWeighted(swaying[index], weight))
        );
        foreach (var (row, refitted) in swaying.Zip(exact))
        {
            if (refitted is { } logDensity)
            {
                Score.Points[row] = Score.Points[row] with { ElpdLoo = logDensity, IsRefitted = true };
            }
        }

        var failed = swaying.FindAll(row => !Score.Points[row].IsRefitted);
        var others = swaying.Count - Score.HighParetoRows.Count;
        var why = others == 0 ? HighParetoWords : $"{HighParetoWords} High leverage singles out {others} more.";
        return failed.Count == 0
            ? new Finding(
                Severity.Note,
                "rows refitted",
                $"{why} The model was refitted without each, so LOO holds. They sway the fit: {Describe(swaying)}."
            )
            : new Finding(
                Severity.Unreliable,
                "high Pareto k",
                $"{why} Refits could not settle {failed.Count} of them, because they lie too far out or the refits did not converge: "
                    + $"{Describe(failed)}. Look at those rows, or try a family with heavier tails."
            );
    }

    /// <summary>Scores each fold's rows by a fit to the other folds.</summary>
    public List<Finding> ScoreFolds(int[][] folds)
    {
        var scored = _work.Map(folds.Length, fold => _refits.Without(folds[fold]));
        foreach (var (rows, refit) in folds.Zip(scored))
        {
            foreach (var (row, logDensity) in rows.Zip(refit.LogDensities))
            {
                Score.Points[row] = Score.Points[row] with { ElpdKfold = logDensity };
            }
        }

        var findings = new List<Finding>();
        var failed = scored.Count(fold => !fold.IsConverged);
        if (failed > 0)
        {
            var message =
                $"{failed} of the {folds.Length} refits of {Stage} did not converge. "
                + "Raise its warmup or max_draws, tighten its priors, or use more folds.";
            findings.Add(new Finding(Severity.Unreliable, "not converged", message));
        }

        var impossible = Enumerable.Range(0, _rows.RowCount).Where(row => !double.IsFinite(Score.Points[row].ElpdKfold)).ToList();
        if (impossible.Count > 0)
        {
            var message = $"Fitted to the other folds, {Stage} has no possible mean for {Describe(impossible)}. Bound its terms.";
            findings.Add(new Finding(Severity.Unreliable, "impossible row", message));
        }

        if (folds.SelectMany(LevelsOnlyIn).ToList() is [_, ..] unseen)
        {
            var message =
                $"Some folds hold every row of a level ({Wording.FirstFew(unseen)}), which {Stage} then predicts from its prior "
                + "alone. Make that factor a group, as in (1 | column), or leave out other groups.";
            findings.Add(new Finding(Severity.Unreliable, "level left out", message));
        }

        return findings;
    }

    private IEnumerable<string> LevelsOnlyIn(int[] fold)
    {
        var others = Enumerable.Range(0, _rows.RowCount).Except(fold).ToList();
        foreach (var name in _model.Columns.Where(name => _model.Levels(name) is not null))
        {
            var factor = _rows[name];
            foreach (var level in fold.Select(factor.Text).Except(others.Select(factor.Text)))
            {
                yield return $"{name} = {level}";
            }
        }
    }

    private string Describe(IEnumerable<int> rows)
    {
        var columns = _model.Design.Formula.Columns;
        return Wording.FirstFew(rows.Select(row => string.Join(", ", columns.Select(name => $"{name} = {_rows[name][row]:G5}"))));
    }
}
