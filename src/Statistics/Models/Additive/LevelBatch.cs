using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Quadrat.Statistics.Vectors;

namespace Quadrat.Statistics.Models.Additive;

/// <summary>
/// Moves up to eight levels of one shape into the lanes of a <see cref="CellMap"/> and back, in units of their errors.
/// Spare lanes repeat the last level, and nothing is read back from them.
/// </summary>
internal sealed class LevelBatch
{
    private readonly Level[] _levels;
    private readonly int _rank;
    private readonly CellMap _map;
    private readonly Loadings _loadings;

    // Each of these has a place for every lane of every cell.
    private readonly int[] _positions;
    private readonly double[] _averages;
    private readonly double[] _errors;

    // Each of these has a place for every lane of every two cells.
    private readonly int[] _pairs;
    private readonly double[] _pairPrecisions;

    private Vector512<double> _logPriors;

    public LevelBatch(Level[] levels, Loadings loadings)
    {
        _levels = levels;
        _rank = levels[0].Rank;
        _loadings = loadings;
        var count = levels[0].Cells.Length;
        _map = new CellMap(count, _rank);
        var lanes = Enumerable.Range(0, Lanes.Count).Select(lane => levels[Math.Min(lane, levels.Length - 1)]).ToList();
        var cells = Enumerable.Range(0, count).SelectMany(i => lanes.Select(level => level.Cells[i])).ToArray();
        _positions = Array.ConvertAll(cells, cell => cell.Position);
        _averages = Array.ConvertAll(cells, cell => cell.Average);
        _errors = Array.ConvertAll(cells, cell => cell.Error);
        _pairs = [.. Enumerable.Range(0, count * count).SelectMany(pair => lanes.Select(level => level.Pairs[pair]))];
        _pairPrecisions =
        [
            .. from pair in Enumerable.Range(0, count * count)
            from level in lanes
            select 1 / (level.Cells[pair / count].Error * level.Cells[pair % count].Error),
        ];
    }

    /// <summary>The cell of each coordinate.</summary>
    public IEnumerable<Cell> FreeCells => Enumerable.Range(0, _rank).SelectMany(i => _levels.Select(level => level.Cells[i]));

    /// <summary>Takes the loadings' covariances and the levels' ξ, which stay as they are while leading z are offered.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Prepare(ReadOnlySpan<double> free)
    {
        var covariance = _map.Covariance;
        for (var pair = 0; pair < covariance.Length; pair++)
        {
            covariance[pair] = Gather(_loadings.Covariances, _pairs, pair) * Lanes.Of(_pairPrecisions)[pair];
        }

        for (var k = 0; k < _rank; k++)
        {
            // Spare lanes take whatever follows, which the padding keeps in range.
            _map.Free[k] = Vector512.Create(free[(k * _levels.Length)..]);
        }

        _map.Prepare();
    }

    /// <summary>Writes the cells' means, and returns the log prior density of the coordinates.</summary>
    /// <param name="rest">Each position's mean without the part of these effects that the leading z leave open.</param>
    [MethodImpl(Lanes.Hot)]
    public double Map(double[] rest, double[] means)
    {
        for (var i = 0; i < _map.Residuals.Length; i++)
        {
            _map.Residuals[i] = (Lanes.Of(_averages)[i] - Gather(rest, _positions, i)) / Lanes.Of(_errors)[i];
        }

        _logPriors = _map.Map();
        for (var i = 0; i < _map.Departures.Length; i++)
        {
            Scatter(Lanes.Of(_averages)[i] + Lanes.Of(_errors)[i] * _map.Departures[i], i, means);
        }

        return Vector512.Sum(Lanes.IfNegative(Vector512<double>.Indices - Lanes.All(_levels.Length), _logPriors, Lanes.All(0)));
    }

    /// <summary>After <see cref="Map"/>, writes each level's log prior density plus the log likelihoods of its cells.</summary>
    [MethodImpl(Lanes.Hot)]
    public void SumLevels(double[] ofPositions, double[] ofLevels)
    {
        var sums = _logPriors;
        for (var i = 0; i < _map.Departures.Length; i++)
        {
            sums += Gather(ofPositions, _positions, i);
        }

        for (var lane = 0; lane < _levels.Length; lane++)
        {
            ofLevels[_levels[lane].Index] = sums[lane];
        }
    }

    /// <param name="slopes">The gradient by each position's mean, which is replaced by that by the rest of its mean.</param>
    [MethodImpl(Lanes.Hot)]
    public void PullBack(double[] slopes, Span<double> freeGradient)
    {
        for (var i = 0; i < _map.Departures.Length; i++)
        {
            _map.Departures[i] += Gather(slopes, _positions, i) * Lanes.Of(_errors)[i];
        }

        _map.PullBack();
        for (var i = 0; i < _map.Residuals.Length; i++)
        {
            Scatter(-_map.Residuals[i] / Lanes.Of(_errors)[i], i, slopes);
        }

        var gradient = _loadings.CovarianceGradient;
        var byCovariance = MemoryMarshal.Cast<Vector512<double>, double>(_map.Covariance.AsSpan());
        for (var lane = 0; lane < _levels.Length; lane++)
        {
            for (var place = lane; place < _pairs.Length; place += Lanes.Count)
            {
                gradient[_pairs[place]] += byCovariance[place] * _pairPrecisions[place];
            }
        }

        for (var k = 0; k < _rank; k++)
        {
            var lanes = MemoryMarshal.Cast<Vector512<double>, double>(_map.Free.AsSpan(k, 1));
            lanes[.._levels.Length].CopyTo(freeGradient[(k * _levels.Length)..]);
        }
    }

    [MethodImpl(Lanes.Inline)]
    private static Vector512<double> Gather(double[] source, int[] indexes, int vector)
    {
        var at = indexes.AsSpan(vector * Lanes.Count, Lanes.Count);
        return Vector512.Create(
            source[at[0]],
            source[at[1]],
            source[at[2]],
            source[at[3]],
            source[at[4]],
            source[at[5]],
            source[at[6]],
            source[at[7]]
        );
    }

    [MethodImpl(Lanes.Inline)]
    private void Scatter(Vector512<double> numbers, int cell, double[] atPositions)
    {
        var lanes = MemoryMarshal.Cast<Vector512<double>, double>(new ReadOnlySpan<Vector512<double>>(in numbers));
        var positions = _positions.AsSpan(cell * Lanes.Count, _levels.Length);
        for (var lane = 0; lane < positions.Length; lane++)
        {
            atPositions[positions[lane]] = lanes[lane];
        }
    }
}
