using Quadrat.Core.Tables;
using Quadrat.Statistics.Expressions;
using Quadrat.Statistics.Formulas;

namespace Quadrat.Statistics.Designs;

/// <summary>
/// What one coefficient multiplies: a product of numeric covariates, in the rows that have the given factor levels.
/// </summary>
public sealed record DesignColumn(string Name, IReadOnlyList<(string Column, string Level)> Levels, Expression Basis)
{
    public bool IsIntercept => Levels.Count == 0 && Basis is Constant;

    /// <summary>1 in the rows that have the levels, otherwise 0.</summary>
    public double[] Indicator(Table rows)
    {
        var indicator = Enumerable.Repeat(1.0, rows.RowCount).ToArray();
        foreach (var (name, level) in Levels)
        {
            var column = rows[name];
            for (var row = 0; row < indicator.Length; row++)
            {
                indicator[row] = column.Text(row) == level ? indicator[row] : 0;
            }
        }

        return indicator;
    }

    public double[] Values(Table rows) => [.. Indicator(rows).Zip(Basis.Over(rows), (indicator, basis) => indicator * basis)];
}

/// <summary>A column whose coefficient varies by group. Columns with the same <paramref name="Block"/> are correlated.</summary>
public sealed record GroupColumn(Grouping Grouping, string Block, DesignColumn Column)
{
    public string ScaleName => $"sd.{Grouping.Name}.{Column.Name}";

    public string EffectName(string level) => $"{Grouping.Name}[{level},{Column.Name}]";

    /// <summary>The level whose effect has this name; null if it is not one of this column's effects.</summary>
    public string? LevelOf(string effectName)
    {
        var before = $"{Grouping.Name}[";
        var after = $",{Column.Name}]";
        return effectName.StartsWith(before, StringComparison.Ordinal) && effectName.EndsWith(after, StringComparison.Ordinal)
            ? effectName[before.Length..^after.Length]
            : null;
    }

    public string CorrelationName(GroupColumn other) => $"cor.{Grouping.Name}.{Column.Name}.{other.Column.Name}";
}

/// <summary>One linear predictor. <paramref name="Prefix"/> starts its terms' names, and is empty for a linear mean.</summary>
public sealed record LinearPredictor(
    string Name,
    string Prefix,
    IReadOnlyList<DesignColumn> Columns,
    Expression Offset,
    IReadOnlyList<GroupColumn> GroupColumns,
    IReadOnlyList<Smooth> Smooths
);
