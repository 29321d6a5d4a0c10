using Quadrat.Core.Problems;
using Quadrat.Core.Stages;
using Quadrat.Core.Tables;

namespace Quadrat.Analyses.TypingErrors;

/// <summary>Ranks the measurements most likely to be typing errors, for a person to review. It changes nothing.</summary>
public sealed class TypingErrorsKind : IStageKind
{
    public string Name => "typing_errors";

    public bool PreparesData => true;

    public StageAction Plan(IStagePlanner stage)
    {
        var settings = stage.Settings;
        var measures = settings.Texts("measures");
        var predictors = settings.Texts("predictors");
        var shown = settings.Texts("show");
        var top = settings.Integer("top", 50, min: 1);
        var leastScore = settings.Number("min_score", 3, min: 0);
        if (measures.Count == 0 || measures.Count + predictors.Count < 2)
        {
            settings.Reject(
                "measures",
                "Name the columns to review. Each is predicted from the rest, so give two or more, or predictors as well."
            );
        }

        // Sorted rows keep the folds, and so the ranking, the same however the file is ordered.
        string[] columns = [.. measures, .. predictors, .. shown];
        var data = stage.TableAt("data", whole => whole.SelectWithPlaces(columns).OrderBy(columns));
        stage.Gives(StageOutput.Main);
        return run =>
        {
            var table = run.Read(data);
            var scorer = new CellScorer(table, measures, predictors);
            var all = new List<ScoredCell>();
            for (var index = 0; index < measures.Count; index++)
            {
                all.AddRange(scorer.In(index));
                run.Work.Progress((index + 1.0) / measures.Count);
            }

            // One slip also spoils the predictions of its neighbours, so a row is listed once, for its worst cell.
            var worst = all.OrderByDescending(cell => cell.Score).DistinctBy(cell => cell.Row).Take(top).ToList();
            var notes = worst.Where(cell => cell.Score >= leastScore).Select(cell => Note(cell, table));
            return new StageOutput().Add(StageOutput.Main, Ranking(worst, table, shown)).Report(notes);
        };
    }

    private static Finding Note(ScoredCell cell, Table table)
    {
        var message =
            $"{cell.Value} is far from the {Rounded(cell.Expected)} that the rest of the row suggests. "
            + "Check it against the field sheet.";
        return Finding.AtRow(Severity.Note, "possible typing error", message, table, cell.Row, cell.Column);
    }

    private static double Rounded(double value) => double.Parse($"{value:G3}");

    private static Table Ranking(List<ScoredCell> worst, Table table, IReadOnlyList<string> shown)
    {
        var ranking = new TableBuilder("rank", "file", "line", "row", "column", "value", "expected", "score");
        foreach (var (index, cell) in worst.Index())
        {
            object? Origin(string column) => table.Has(column) ? table[column][cell.Row] : null;
            var row = string.Join("; ", shown.Select(name => $"{name}={table[name].Text(cell.Row)}"));
            ranking.Add(
                index + 1,
                Origin(Table.FileColumn),
                Origin(Table.LineColumn),
                row,
                cell.Column,
                cell.Value,
                Rounded(cell.Expected),
                cell.Score
            );
        }

        return ranking.Build();
    }
}
