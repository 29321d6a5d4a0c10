using System.Runtime.CompilerServices;
using Quadrat.Core.Tables;
using Quadrat.Statistics.Vectors;

namespace Quadrat.Statistics.Models.Curvature;

/// <summary>A group, and where its effects begin among the unknowns of a <see cref="CurvaturePattern"/>.</summary>
internal sealed record PlacedGroup(GroupSlots Slots, int First)
{
    public int End => First + Slots.EffectCount;
}

/// <summary>Unknowns that can be stepped together, and the second derivatives that the step gives.</summary>
/// <param name="Cells">Each as a row of the matrix, and a place in that row's columns.</param>
internal sealed record Probe(List<int> Stepped, List<(int Row, int Place)> Cells);

/// <summary>
/// Which second derivatives of the likelihood by group effects can be other than zero, and a few finite differences that give
/// them all. The unknowns are a constant 1, the coefficients, and then the groups' effects in the order that they are sampled.
/// </summary>
internal sealed class CurvaturePattern
{
    /// <summary>The unknown that is always 1, whose column holds the likelihood's linear term.</summary>
    public const int Constant = 0;

    private readonly List<int> _valueOfUnknown = [-1];
    private readonly List<int> _probeOfUnknown = [-1];
    private readonly List<PlacedGroup> _groups = [];
    private readonly List<Probe> _probes = [];

    /// <param name="coefficients">The values besides group effects that effects are to move with.</param>
    /// <param name="areLinked">False treats each group as if it shared no row with another.</param>
    public CurvaturePattern(ValueLayout layout, Table rows, int[] coefficients, List<GroupSlots> groups, bool areLinked)
    {
        RowCount = rows.RowCount;
        foreach (var value in coefficients)
        {
            AddUnknown(value, _probes.Count);
        }

        FirstEffect = _valueOfUnknown.Count;
        var overlaps = new LevelOverlaps(layout, groups, areLinked ? rows : rows.Take([]));
        for (var group = 0; group < groups.Count; group++)
        {
            AddGroup(groups[group], overlaps.Colours(group));
        }

        Columns = new int[_valueOfUnknown.Count][];
        for (var group = 0; group < groups.Count; group++)
        {
            AddRows(group, overlaps);
        }
    }

    /// <summary>The number of rows of data.</summary>
    public int RowCount { get; }

    public int FirstEffect { get; }

    public IReadOnlyList<int> ValueOfUnknown => _valueOfUnknown;

    public IReadOnlyList<PlacedGroup> Groups => _groups;

    public IReadOnlyList<Probe> Probes => _probes;

    /// <summary>For each effect, the unknowns that share rows of data with it, in order and ending with itself.</summary>
    public int[][] Columns { get; }

    private void AddUnknown(int value, int probe)
    {
        while (_probes.Count <= probe)
        {
            _probes.Add(new Probe([], []));
        }

        _probes[probe].Stepped.Add(_valueOfUnknown.Count);
        _probeOfUnknown.Add(probe);
        _valueOfUnknown.Add(value);
    }

    private void AddGroup(GroupSlots slots, int[] colourOfLevel)
    {
        _groups.Add(new PlacedGroup(slots, _valueOfUnknown.Count));
        var firstProbe = _probes.Count;
        for (var level = 0; level < colourOfLevel.Length; level++)
        {
            for (var column = 0; column < slots.Width; column++)
            {
                AddUnknown(slots.Effect(level, column), firstProbe + colourOfLevel[level] * slots.Width + column);
            }
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void AddRows(int group, LevelOverlaps overlaps)
    {
        var (slots, first) = _groups[group];
        for (var level = 0; level < slots.Levels.Length; level++)
        {
            var columns = new List<int>(Enumerable.Range(0, FirstEffect));
            for (var earlier = 0; earlier < group; earlier++)
            {
                var width = _groups[earlier].Slots.Width;
                foreach (var other in overlaps.Met(group, level, earlier))
                {
                    columns.AddRange(Enumerable.Range(_groups[earlier].First + other * width, width));
                }
            }

            for (var row = first + level * slots.Width; row < first + (level + 1) * slots.Width; row++)
            {
                columns.Add(row);
                Columns[row] = [.. columns];
                for (var place = Constant + 1; place < columns.Count; place++)
                {
                    _probes[_probeOfUnknown[columns[place]]].Cells.Add((row, place));
                }
            }
        }
    }
}
