using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Quadrat.Statistics.Vectors;

namespace Quadrat.Analyses.Coexistence.Communities;

/// <summary>
/// Finds every subset of a community that has a stable equilibrium which no absent species can invade. It visits all the
/// subsets, adding one species at a time by a step of Gauss–Jordan elimination on the columns [A | r]. The last column then
/// holds each member's plants and each absent species' r − Σ α n, so a subset resists invasion if just its members are positive.
/// </summary>
internal sealed class EndStates
{
    private readonly int _count;
    private readonly List<int> _resistant = [];

    // By the number of members, then the column. Only the columns after the last member are kept up.
    private readonly double[][][] _columns;

    private EndStates(PlantCommunity community)
    {
        _count = community.Count;
        double[][] start = [.. community.Alphas.ToColumnArrays(), community.Rates.ToArray()];
        _columns = [.. Enumerable.Range(0, _count + 1).Select(_ => Array.ConvertAll(start, Lanes.Padded))];
    }

    public static List<int> Of(PlantCommunity community)
    {
        var search = new EndStates(community);
        search.Visit(subset: 0, size: 0, firstAbsent: 0);
        return search._resistant.FindAll(subset => community.EquilibriumOf(subset) == EquilibriumKind.Stable);
    }

    [MethodImpl(Lanes.Inline)]
    private static int PositiveRows(double[] column)
    {
        var vectors = Lanes.Of(column);
        var rows = 0;
        for (var i = 0; i < vectors.Length; i++)
        {
            var isPositive = Vector512.GreaterThan(vectors[i], Vector512<double>.Zero);
            rows |= (int)isPositive.ExtractMostSignificantBits() << (i * Lanes.Count);
        }

        return rows;
    }

    [MethodImpl(Lanes.Inline)]
    private static void Eliminate(double[] pivot, int row, double[] column, double[] result)
    {
        var factor = column[row] / pivot[row];
        var pivots = Lanes.Of(pivot);
        var before = Lanes.Of(column);
        var after = Lanes.Of(result);
        for (var i = 0; i < after.Length; i++)
        {
            after[i] = before[i] - factor * pivots[i];
        }

        result[row] = factor;
    }

    [MethodImpl(Lanes.Hot)]
    private void Visit(int subset, int size, int firstAbsent)
    {
        var columns = _columns[size];
        if (PositiveRows(columns[_count]) == subset)
        {
            _resistant.Add(subset);
        }

        for (var added = firstAbsent; added < _count; added++)
        {
            for (var later = added + 1; later <= _count; later++)
            {
                Eliminate(columns[added], added, columns[later], _columns[size + 1][later]);
            }

            Visit(subset | (1 << added), size + 1, added + 1);
        }
    }
}
