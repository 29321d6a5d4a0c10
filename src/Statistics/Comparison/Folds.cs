using Quadrat.Core.Configuration;
using Quadrat.Core.Tables;
using Quadrat.Statistics.Designs;
using Quadrat.Statistics.Formulas;
using Quadrat.Statistics.Randomness;

namespace Quadrat.Statistics.Comparison;

/// <summary>How k-fold cross-validation splits the rows: at random, one by one or in whole groups.</summary>
internal sealed class Folds
{
    private const int UsualFolds = 10;

    /// <summary>So that each year or plot of an ordinary study is left out by itself.</summary>
    private const int UsualFoldsOfGroups = 20;

    private readonly Settings _settings;
    private readonly int _count;

    public Folds(Settings settings)
    {
        _settings = settings;
        Group = settings.Texts("group");
        _count = settings.Integer("folds", Group.Count > 0 ? UsualFoldsOfGroups : UsualFolds, min: 2, max: 1000);
    }

    /// <summary>The columns whose combinations stay together; empty if rows are split one by one.</summary>
    public IReadOnlyList<string> Group { get; }

    /// <summary>The rows of each fold. There are no more folds than there are rows or groups to deal out.</summary>
    public int[][] Split(Table rows, RandomStream random)
    {
        var units = Units(rows);
        if (units.Length < 2)
        {
            throw _settings.Mistake("group", "Every row is in one group, so none would be left to fit. Name another column.");
        }

        random.Shuffle(units);
        var dealt = units.Index().GroupBy(unit => unit.Index % _count, unit => unit.Item);
        return [.. dealt.Select(fold => fold.SelectMany(unit => unit).Order().ToArray())];
    }

    /// <summary>The sets of rows that stay together.</summary>
    private int[][] Units(Table rows)
    {
        var numbers = Enumerable.Range(0, rows.RowCount);
        if (Group.Count == 0)
        {
            return [.. numbers.Chunk(1)];
        }

        var levels = new Grouping(Group).LevelOfEach(rows);
        return [.. numbers.GroupBy(row => levels[row]).Select(same => same.ToArray())];
    }
}
