using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Quadrat.Statistics.Vectors;

namespace Quadrat.Statistics.Models.Additive;

/// <summary>
/// The density of the levels of one <see cref="BatchLayout"/>, and its gradient. It puts their cells through a
/// <see cref="CellMap"/>, in units of their errors, and judges the means that come out by the exponential likelihood.
/// </summary>
internal sealed class LevelBatch(BatchLayout layout, Loadings loadings, LeadingEffects leading)
{
    private readonly int _cells = layout.CellCount;
    private readonly CellMap _map = new(layout.CellCount, layout.Rank);

    /// <summary>For each leading z in turn, each cell's loading on it.</summary>
    private readonly Vector512<double>[] _shared = new Vector512<double>[leading.Z.Length * layout.CellCount];

    private readonly Vector512<double>[] _z = new Vector512<double>[leading.Z.Length];

    public BatchLayout Layout => layout;

    /// <summary>Takes the loadings and the levels' ξ, which stay as they are while leading z are offered.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Prepare(ReadOnlySpan<double> free)
    {
        for (var i = 0; i < _cells; i++)
        {
            for (var j = 0; j <= i; j++)
            {
                var covariance = layout.Pairs.Gather(loadings.Covariances, i * _cells + j) * PairPrecision(i, j);
                _map.Covariance[i * _cells + j] = covariance;
                _map.Covariance[j * _cells + i] = covariance;
            }

            for (var j = 0; j < _z.Length; j++)
            {
                _shared[j * _cells + i] = layout.Rows.Gather(loadings.Shared[j], i);
            }
        }

        for (var k = 0; k < _map.Free.Length; k++)
        {
            // Spare lanes take whatever follows, which the padding keeps in range.
            _map.Free[k] = Vector512.Create(free[(k * layout.Levels.Length)..]);
        }

        _map.Prepare();
    }

    /// <summary>Each level's log likelihood plus the log prior density of its ξ, and 0 in the spare lanes.</summary>
    /// <param name="rest">Each position's mean without the additive effects.</param>
    [MethodImpl(Lanes.Hot)]
    public Vector512<double> LogDensities(double[] rest)
    {
        for (var j = 0; j < _z.Length; j++)
        {
            _z[j] = layout.LevelIndexes.Gather(leading.Z[j], 0);
        }

        for (var i = 0; i < _cells; i++)
        {
            // The leading z add to a mean too, through their correlation with the additive effects.
            var known = layout.Positions.Gather(rest, i);
            for (var j = 0; j < _z.Length; j++)
            {
                known += _shared[j * _cells + i] * _z[j];
            }

            _map.Residuals[i] = (layout.Cells[i].Average - known) * layout.Cells[i].Precision;
        }

        var logDensities = _map.Map();
        for (var i = 0; i < _cells; i++)
        {
            // The exponential's −n ln μ − Σy / μ.
            var mean = Mean(i);
            logDensities -= layout.Cells[i].Count * LaneMath.Log(mean) + layout.Cells[i].Sum / mean;
        }

        return logDensities & layout.IsUsed;
    }

    /// <summary>After <see cref="LogDensities"/>, what the additive effects' own z add to a cell's mean in one level.</summary>
    public double OwnPart(int cell, int lane) =>
        (_map.Departures[cell][lane] + _map.Residuals[cell][lane]) * layout.Cells[cell].Error[lane];

    /// <summary>After <see cref="LogDensities"/>, gives the gradients by the rest, the leading z, the loadings and ξ.</summary>
    [MethodImpl(Lanes.Hot)]
    public void PullBack(double[] byRest, Span<double> freeGradient)
    {
        for (var i = 0; i < _cells; i++)
        {
            var rate = Lanes.All(1) / Mean(i);
            var byMean = (layout.Cells[i].Sum * rate - layout.Cells[i].Count) * rate;
            _map.Departures[i] += byMean * layout.Cells[i].Error;
        }

        _map.PullBack();
        PullBackResiduals(byRest);
        for (var i = 0; i < _cells; i++)
        {
            for (var j = 0; j <= i; j++)
            {
                var mirrored = j < i ? _map.Covariance[j * _cells + i] : Lanes.All(0);
                var byCovariance = (_map.Covariance[i * _cells + j] + mirrored) * PairPrecision(i, j);
                layout.Pairs.Add(byCovariance, i * _cells + j, loadings.CovarianceGradient);
            }
        }

        for (var k = 0; k < _map.Free.Length; k++)
        {
            var lanes = MemoryMarshal.Cast<Vector512<double>, double>(_map.Free.AsSpan(k, 1));
            lanes[..layout.Levels.Length].CopyTo(freeGradient[(k * layout.Levels.Length)..]);
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void PullBackResiduals(double[] byRest)
    {
        var byKnown = _map.Residuals;
        for (var i = 0; i < _cells; i++)
        {
            byKnown[i] = -_map.Residuals[i] * layout.Cells[i].Precision;
            layout.Positions.Scatter(byKnown[i], i, byRest);
        }

        for (var j = 0; j < _z.Length; j++)
        {
            var byZ = Lanes.All(0);
            for (var i = 0; i < _cells; i++)
            {
                byZ += byKnown[i] * _shared[j * _cells + i];
                layout.Rows.Add(byKnown[i] * _z[j], i, loadings.SharedGradient[j]);
            }

            layout.LevelIndexes.Scatter(byZ, 0, leading.ByZ[j]);
        }
    }

    [MethodImpl(Lanes.Inline)]
    private Vector512<double> Mean(int cell) => layout.Cells[cell].Average + layout.Cells[cell].Error * _map.Departures[cell];

    [MethodImpl(Lanes.Inline)]
    private Vector512<double> PairPrecision(int first, int second) =>
        layout.Cells[first].Precision * layout.Cells[second].Precision;
}
