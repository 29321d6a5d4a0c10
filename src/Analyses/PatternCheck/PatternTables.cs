using Quadrat.Core.Tables;

namespace Quadrat.Analyses.PatternCheck;

/// <summary>Sums up one model's held-out forecasts: overall, and within the classes of each predictor.</summary>
internal sealed class PatternTables(string model, Table rows, HeldOutForecasts forecasts)
{
    private const int ClassesOfANumber = 10;

    /// <summary>The squared error of forecasting by the mean alone, which is the denominator of R².</summary>
    private readonly double _variation = forecasts.SquaredError(
        Enumerable.Range(0, rows.RowCount),
        forecasts.Responses,
        response => response.Average
    );

    public static TableBuilder NewScores() =>
        new("model", "rows", "groups", "formula_r2", "trees_r2", "gain", "gain_se", "misses_pattern");

    public static TableBuilder NewClasses() =>
        new(
            "model",
            "outcome",
            "predictor",
            "class",
            "middle",
            "rows",
            "observed",
            "formula",
            "trees",
            "gain",
            "missed",
            "error",
            "error_lower",
            "error_upper",
            "panel"
        );

    public Table Scores()
    {
        var all = Enumerable.Range(0, rows.RowCount);
        double Error(Func<HeldOutResponse, double[]> forecast) => forecasts.SquaredError(all, forecasts.Responses, forecast);
        var gain = TreeGain.On(all, forecasts.Responses, forecasts);
        return NewScores()
            .Add(
                model,
                rows.RowCount,
                forecasts.Groups.Count,
                1 - Error(response => response.Formula) / _variation,
                1 - Error(response => response.Trees) / _variation,
                gain.Total / _variation,
                gain.StandardError / _variation,
                gain.IsClear()
            )
            .Build();
    }

    public Table Classes(IEnumerable<string> predictors)
    {
        var table = NewClasses();
        var classes = predictors.SelectMany(ClassesOf).ToList();
        var comparisons = classes.Count * forecasts.Responses.Count;
        foreach (var response in forecasts.Responses)
        {
            foreach (var (predictor, label, middle, members) in classes)
            {
                double Mean(double[] values) => forecasts.Mean(members, values);
                var observed = Mean(response.Observed);
                var formula = Mean(response.Formula);
                var trees = Mean(response.Trees);
                var error = observed - formula;
                var margin = 2 * forecasts.StandardErrorOfBias(members, response);
                var gain = TreeGain.On(members, [response], forecasts);
                var category = forecasts.Responses.Count > 1 ? $" to {response.Name}" : "";
                var panel = $"{model}{category} by {predictor}";
                table.Add(
                    model,
                    response.Name,
                    predictor,
                    label,
                    middle,
                    members.Length,
                    observed,
                    formula,
                    trees,
                    gain.Total / _variation * rows.RowCount / members.Length,
                    gain.IsClear(comparisons),
                    error,
                    error - margin,
                    error + margin,
                    panel
                );
            }
        }

        return table.Build();
    }

    /// <summary>The levels of text, or the tenths of a number; equal values stay together.</summary>
    private IEnumerable<(string Predictor, string Label, double Middle, int[] Rows)> ClassesOf(string predictor)
    {
        var present = Enumerable.Range(0, rows.RowCount).Where(row => !rows[predictor].IsMissing(row)).ToList();
        if (rows[predictor] is TextColumn texts)
        {
            return present
                .GroupBy(row => texts.Text(row)!)
                .OrderBy(level => level.Key, StringComparer.Ordinal)
                .Select(level => (predictor, level.Key, double.NaN, level.ToArray()));
        }

        var values = rows.Numbers(predictor);
        var sorted = present.OrderBy(row => values[row]).ToList();
        var limits = Enumerable
            .Range(1, ClassesOfANumber - 1)
            .Select(tenth => values[sorted.ElementAtOrDefault(tenth * sorted.Count / ClassesOfANumber)])
            .ToList();
        var tenths =
            from members in sorted.GroupBy(row => limits.Count(limit => limit <= values[row]), (_, tenth) => tenth.ToArray())
            let label = $"{Rounded(values[members[0]])} to {Rounded(values[members[^1]])}"
            select (predictor, label, members.Average(row => values[row]), members);
        return tenths;
    }

    private static double Rounded(double value) => Math.Abs(value) >= 100 ? Math.Round(value) : double.Parse($"{value:G3}");
}
