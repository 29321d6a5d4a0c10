using Quadrat.Core.Tables;
using Quadrat.Statistics.Designs;
using Quadrat.Statistics.Formulas;

namespace Quadrat.Statistics.Models;

internal enum TermRole
{
    Coefficient,
    Sd,
    Correlation,
    Family,
}

/// <summary>Where a block of correlated columns keeps its scales, its correlations and then each level's effects.</summary>
internal sealed record GroupSlots(IReadOnlyList<GroupColumn> Columns, string[] Levels, int FirstScale, int FirstEffect = 0)
{
    public int Width => Columns.Count;

    public int EffectCount => Width * Levels.Length;

    /// <summary>Where the effects are among the values.</summary>
    public Range Effects => FirstEffect..(FirstEffect + EffectCount);

    /// <summary>Correlations are in the order (0, 1), (0, 2), (1, 2), (0, 3) and so on.</summary>
    public int FirstCorrelation => FirstScale + Width;

    public IEnumerable<string> CorrelationNames =>
        Columns.SelectMany((second, position) => Columns.Take(position).Select(first => first.CorrelationName(second)));

    public int Effect(int level, int column) => FirstEffect + level * Width + column;
}

/// <summary>
/// The order of a model's values: the terms that a summary lists, then the weights of smooths, then the group effects.
/// </summary>
internal sealed class ValueLayout
{
    private readonly OrderedDictionary<string, TermRole> _terms = [];
    private readonly List<Smooth> _smooths;

    public ValueLayout(ModelDesign design, Table rows)
    {
        Add(design.Predictors.SelectMany(predictor => predictor.Columns).Select(column => column.Name), TermRole.Coefficient);
        Add(design.Constants.Select(parameter => parameter.Name), TermRole.Family);
        _smooths = [.. design.Predictors.SelectMany(predictor => predictor.Smooths)];
        Add(_smooths.Select(smooth => smooth.ScaleName), TermRole.Sd);
        var groups = new List<GroupSlots>();
        foreach (var block in design.Blocks)
        {
            groups.Add(new GroupSlots(block, block[0].Grouping.Levels(rows), _terms.Count));
            Add(block.Select(column => column.ScaleName), TermRole.Sd);
            Add(groups[^1].CorrelationNames, TermRole.Correlation);
        }

        Count = _terms.Count + _smooths.Sum(smooth => smooth.WeightNames.Count);
        for (var i = 0; i < groups.Count; i++)
        {
            groups[i] = groups[i] with { FirstEffect = Count };
            Count += groups[i].EffectCount;
        }

        Groups = groups;
    }

    public int Count { get; }

    public IReadOnlyList<string> Terms => _terms.Keys;

    public IReadOnlyList<GroupSlots> Groups { get; }

    public IEnumerable<(GroupColumn Column, string Level)> Effects =>
        Groups.SelectMany(group => group.Levels.SelectMany(level => group.Columns.Select(column => (column, level))));

    public IEnumerable<string> Names =>
        Terms
            .Concat(_smooths.SelectMany(smooth => smooth.WeightNames))
            .Concat(Effects.Select(effect => effect.Column.EffectName(effect.Level)));

    public int IndexOf(string term) => _terms.IndexOf(term);

    public int FirstWeightOf(Smooth smooth) =>
        _terms.Count + _smooths.TakeWhile(earlier => earlier != smooth).Sum(earlier => earlier.WeightNames.Count);

    public TermRole RoleOf(string term) => _terms[term];

    /// <summary>The value that a column's effect is, in each of some rows.</summary>
    public int[] EffectIndexes(GroupColumn column, Table rows)
    {
        var group = Groups.First(group => group.Columns.Contains(column));
        var position = group.Columns.ToList().IndexOf(column);
        var levels = column.Grouping.LevelOfEach(rows).IndexesIn(group.Levels);
        return Array.ConvertAll(levels, level => group.Effect(level, position));
    }

    private void Add(IEnumerable<string> names, TermRole role)
    {
        foreach (var name in names)
        {
            _terms.Add(name, role);
        }
    }
}
