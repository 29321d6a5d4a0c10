using Quadrat.Core.Configuration;
using Quadrat.Core.Problems;
using Quadrat.Core.Tables;

namespace Quadrat.Analyses.Predictions;

/// <summary>Differences or ratios between the levels of one column, among cells that agree in all the other columns.</summary>
internal sealed class Contrast
{
    private const int MostLevels = 200;

    private readonly Settings _settings;
    private readonly string _pairs;
    private readonly bool _isRatio;

    private Contrast(Settings settings)
    {
        _settings = settings;
        Column = settings.Text("contrast");
        _pairs = settings.Choice("pairs", ["all", "first", "previous"], "all");
        _isRatio = settings.Flag("ratio");
    }

    public string Column { get; }

    public string Measure => _isRatio ? "Ratio" : "Difference";

    /// <summary>Null if the stage asks for none.</summary>
    public static Contrast? Read(Settings settings)
    {
        if (settings.Has("contrast"))
        {
            return new Contrast(settings);
        }

        string[] dependent = ["pairs", "ratio"];
        foreach (var key in dependent.Where(settings.Has))
        {
            settings.Reject(key, "This needs contrast, the column whose levels are compared.");
        }

        return null;
    }

    /// <summary>The sets of cells that differ only in the contrasted column.</summary>
    public int[][] Sets(Cells cells)
    {
        var labels = cells.Labels.WithoutPlaces();
        if (!labels.Has(Column))
        {
            var advice = $"Put it in grid, or in by if rows are averaged. {Spelling.Suggest(Column, labels.ColumnNames)}";
            throw _settings.Mistake("contrast", $"The predictions have no column \"{Column}\". {advice}");
        }

        var sets = Cells.Split(labels, cells.Count, labels.ColumnNames.Except([Column]));
        var levelCounts = Array.ConvertAll(sets, set => set.Select(labels[Column].Text).Distinct().Count());
        if (levelCounts.All(count => count < 2))
        {
            throw Mistake(
                $"No two rows differ in \"{Column}\" alone. Put it in grid, or name it in by to average over the other columns."
            );
        }

        if (!levelCounts.SequenceEqual(sets.Select(set => set.Length)))
        {
            throw Mistake(
                $"Some rows are the same in every column. Remove the repeats, or name \"{Column}\" in by to average them."
            );
        }

        if (levelCounts.Max() > MostLevels)
        {
            throw Mistake($"\"{Column}\" has over {MostLevels} levels. Compare fewer, or ask for its slope.");
        }

        return sets;

        Exception Mistake(string problem) => _settings.Mistake("contrast", problem);
    }

    /// <summary>Positions within a set. The later level always comes first, as in a treatment minus its control.</summary>
    public IEnumerable<(int Level, int Versus)> Pairs(int levels) =>
        from versus in Enumerable.Range(0, levels)
        from level in Enumerable.Range(versus + 1, levels - versus - 1)
        where _pairs == "all" || versus == (_pairs == "first" ? 0 : level - 1)
        select (level, versus);

    public IEnumerable<double> Between(double[] level, double[] versus) => level.Zip(versus, (a, b) => _isRatio ? a / b : a - b);

    public string Label(Table labels, int cell, int versusCell) =>
        $"{labels[Column].Text(cell)} {(_isRatio ? '/' : '-')} {labels[Column].Text(versusCell)}";
}
