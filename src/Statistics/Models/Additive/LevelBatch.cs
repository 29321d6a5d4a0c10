using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Quadrat.Statistics.Vectors;

namespace Quadrat.Statistics.Models.Additive;

/// <summary>
/// Moves up to eight levels of one shape into the lanes of a <see cref="CellMap"/> and back, in units of their errors.
/// </summary>
internal sealed class LevelBatch
{
    private readonly int _count,
        _cells,
        _rank,
        _leading;
    private readonly CellMap _map;
    private readonly Loadings _loadings;

    // Each of these has a place for every lane of every cell, or of every two cells.
    private readonly (Cell Cell, int FirstZ, double Precision)[] _places;
    private readonly (int Index, double Precision)[] _pairs;

    public LevelBatch(Level[] levels, int leading, Loadings loadings)
    {
        (_count, _cells, _rank, _leading, _loadings) = (levels.Length, levels[0].Cells.Length, levels[0].Rank, leading, loadings);
        _map = new CellMap(_cells, _rank);

        // Spare lanes repeat the last level, and nothing is read back from them.
        var lanes = Enumerable.Range(0, Lanes.Count).Select(lane => levels[Math.Min(lane, _count - 1)]).ToList();
        _places =
        [
            .. from i in Enumerable.Range(0, _cells)
            from level in lanes
            select (level.Cells[i], level.Index * leading, 1 / level.Cells[i].Error),
        ];
        _pairs =
        [
            .. from pair in Enumerable.Range(0, _cells * _cells)
            from level in lanes
            select (level.Pairs[pair], 1 / (level.Cells[pair / _cells].Error * level.Cells[pair % _cells].Error)),
        ];
    }

    /// <summary>The cell of each coordinate.</summary>
    public IEnumerable<Cell> FreeCells =>
        _places.Take(_rank * Lanes.Count).Where((_, place) => IsLive(place)).Select(place => place.Cell);

    /// <summary>Writes the cells' means, and returns the log prior density of the coordinates.</summary>
    /// <param name="rest">Each position's mean without these effects; the part that the leading z explain is added.</param>
    [MethodImpl(Lanes.Hot)]
    public double Map(ReadOnlySpan<double> free, double[] leadingZ, double[] rest, double[] means)
    {
        var covariance = Flat(_map.Covariance);
        for (var place = 0; place < _pairs.Length; place++)
        {
            covariance[place] = _loadings.Covariances[_pairs[place].Index] * _pairs[place].Precision;
        }

        var residuals = Flat(_map.Residuals);
        for (var place = 0; place < _places.Length; place++)
        {
            var (cell, firstZ, precision) = _places[place];
            for (var j = 0; j < _leading && IsLive(place); j++)
            {
                rest[cell.Position] += _loadings.Shared[cell.Row * _leading + j] * leadingZ[firstZ + j];
            }

            residuals[place] = (cell.Average - rest[cell.Position]) * precision;
        }

        for (var k = 0; k < _rank; k++)
        {
            _map.Free[k] = Vector512<double>.Zero;
            free.Slice(k * _count, _count).CopyTo(Flat(_map.Free)[(k * Lanes.Count)..]);
        }

        var logPriors = _map.Map();
        var departures = Flat(_map.Departures);
        for (var place = 0; place < _places.Length; place++)
        {
            if (IsLive(place))
            {
                means[_places[place].Cell.Position] = _places[place].Cell.Average + _places[place].Cell.Error * departures[place];
            }
        }

        return Vector512.Sum(Lanes.IfNegative(Vector512<double>.Indices - Lanes.All(_count), logPriors, Lanes.All(0)));
    }

    /// <param name="slopes">The gradient by each position's mean, which is replaced by that by the rest of its mean.</param>
    [MethodImpl(Lanes.Hot)]
    public void PullBack(double[] slopes, double[] leadingZ, double[] leadingZGradient, Span<double> freeGradient)
    {
        var departures = Flat(_map.Departures);
        for (var place = 0; place < _places.Length; place++)
        {
            departures[place] += slopes[_places[place].Cell.Position] * _places[place].Cell.Error;
        }

        _map.PullBack();
        var byResidual = Flat(_map.Residuals);
        for (var place = 0; place < _places.Length; place++)
        {
            if (IsLive(place))
            {
                var (cell, firstZ, precision) = _places[place];
                var slope = slopes[cell.Position] = -byResidual[place] * precision;
                for (var j = 0; j < _leading; j++)
                {
                    _loadings.SharedGradient[cell.Row * _leading + j] += slope * leadingZ[firstZ + j];
                    leadingZGradient[firstZ + j] += slope * _loadings.Shared[cell.Row * _leading + j];
                }
            }
        }

        var byCovariance = Flat(_map.Covariance);
        for (var place = 0; place < _pairs.Length; place++)
        {
            var (index, precision) = _pairs[place];
            _loadings.CovarianceGradient[index] += IsLive(place) ? byCovariance[place] * precision : 0;
        }

        for (var k = 0; k < _rank; k++)
        {
            Flat(_map.Free).Slice(k * Lanes.Count, _count).CopyTo(freeGradient[(k * _count)..]);
        }
    }

    [MethodImpl(Lanes.Inline)]
    private static Span<double> Flat(Vector512<double>[] vectors) =>
        MemoryMarshal.Cast<Vector512<double>, double>(vectors.AsSpan());

    [MethodImpl(Lanes.Inline)]
    private bool IsLive(int place) => (uint)place % Lanes.Count < _count;
}
