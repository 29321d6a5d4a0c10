using System.Runtime.CompilerServices;
using Quadrat.Core.Tables;
using Quadrat.Statistics.Vectors;

namespace Quadrat.Statistics.Models.Curvature;

/// <summary>Which levels of different groups have rows in common. Groups are known by their place in a list.</summary>
internal sealed class LevelOverlaps
{
    private readonly List<GroupSlots> _groups;

    /// <summary>By a group, an earlier group, and a level of the first.</summary>
    private readonly List<int>[][][] _met;

    public LevelOverlaps(ValueLayout layout, List<GroupSlots> groups, Table rows)
    {
        _groups = groups;
        _met = new List<int>[groups.Count][][];
        var levelsOfRows = groups.ConvertAll(group => groups.Count == 1 ? [] : LevelOfEachRow(layout, group, rows));
        for (var group = 0; group < groups.Count; group++)
        {
            _met[group] = new List<int>[group][];
            for (var earlier = 0; earlier < group; earlier++)
            {
                _met[group][earlier] = Pairs(levelsOfRows[group], groups[group].Levels.Length, levelsOfRows[earlier]);
            }
        }
    }

    /// <summary>The levels of an earlier group that occur with a level, in order.</summary>
    public List<int> Met(int group, int level, int earlier) => _met[group][earlier][level];

    /// <summary>
    /// Numbers a group's levels so that no level of a later group meets two with one number. Levels with the same number can be
    /// stepped together in a finite difference (Curtis, Powell and Reid 1974). If all later groups are nested in it, one number
    /// serves.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    public int[] Colours(int group)
    {
        var count = _groups[group].Levels.Length;
        var setsOfLevel = new List<List<int>>?[count];
        for (var later = group + 1; later < _groups.Count; later++)
        {
            foreach (var set in _met[later][group])
            {
                for (var i = 1; i < set.Count; i++)
                {
                    setsOfLevel[set[i]] ??= [];
                    setsOfLevel[set[i]]!.Add(set);
                }
            }
        }

        var colours = new int[count];
        var lastRefusedBy = new int[count];
        for (var level = 1; level < count; level++)
        {
            foreach (var set in setsOfLevel[level] ?? [])
            {
                for (var i = 0; set[i] < level; i++)
                {
                    lastRefusedBy[colours[set[i]]] = level;
                }
            }

            while (lastRefusedBy[colours[level]] == level)
            {
                colours[level]++;
            }
        }

        return colours;
    }

    private static int[] LevelOfEachRow(ValueLayout layout, GroupSlots group, Table rows) =>
        Array.ConvertAll(layout.EffectIndexes(group.Columns[0], rows), effect => (effect - group.FirstEffect) / group.Width);

    [MethodImpl(Lanes.Hot)]
    private static List<int>[] Pairs(int[] levelOfRow, int levelCount, int[] otherOfRow)
    {
        var others = new List<int>[levelCount];
        for (var level = 0; level < levelCount; level++)
        {
            others[level] = [];
        }

        for (var row = 0; row < levelOfRow.Length; row++)
        {
            var known = others[levelOfRow[row]];
            var place = known.BinarySearch(otherOfRow[row]);
            if (place < 0)
            {
                known.Insert(~place, otherOfRow[row]);
            }
        }

        return others;
    }
}
