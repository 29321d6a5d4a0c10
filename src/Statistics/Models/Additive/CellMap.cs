using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Quadrat.Statistics.Vectors;
using Levels = System.Runtime.Intrinsics.Vector512<double>;

namespace Quadrat.Statistics.Models.Additive;

/// <summary>
/// Eight levels of one shape, a lane each. In units of each cell's standard error, let G be the covariance of what a level's
/// additive effects add to its cells' means, and r the cells' averages less the rest of their means. Were the averages normal,
/// the means would depart from them by δ = −M⁻¹ r + C ξ, with M = I + G, C Cᵀ = I − M⁻¹ and ξ standard normal. That is the map
/// from the sampler's ξ. The prior density of ξ under it is proportional to exp((δ·δ − r·M⁻¹r − ξ·ξ) / 2) / √det M.
/// </summary>
/// <param name="rank">The rank of G. The first that many cells must have independent rows.</param>
internal sealed class CellMap(int cells, int rank)
{
    private readonly Levels[] _inverse = new Levels[cells * cells];
    private readonly Levels[] _root = new Levels[cells * cells];
    private readonly Levels[] _product = new Levels[cells * cells];
    private readonly Levels[] _pull = new Levels[cells];
    private readonly Levels[] _inverseBySlope = new Levels[cells];
    private Levels _logDeterminant;

    /// <summary>G by rows; <see cref="PullBack"/> replaces it, and the next two, by the gradient.</summary>
    public Levels[] Covariance { get; } = new Levels[cells * cells];

    /// <summary>r.</summary>
    public Levels[] Residuals { get; } = new Levels[cells];

    /// <summary>ξ.</summary>
    public Levels[] Free { get; } = new Levels[rank];

    /// <summary>δ, which the caller replaces by the likelihood's gradient plus δ before <see cref="PullBack"/>.</summary>
    public Levels[] Departures { get; } = new Levels[cells];

    /// <summary>Does all that depends on G alone.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Prepare()
    {
        _logDeterminant = LaneMath.Log(Invert());
        Factorise();
    }

    /// <summary>Writes δ, and returns each level's log prior density.</summary>
    [MethodImpl(Lanes.Hot)]
    public Levels Map()
    {
        var twiceLogPrior = -_logDeterminant;
        for (var i = 0; i < cells; i++)
        {
            _pull[i] = RowProduct(_inverse, i, Residuals, cells);
            Departures[i] = RowProduct(_root, i, Free, Math.Min(i + 1, rank)) - _pull[i];
            twiceLogPrior += Departures[i] * Departures[i] - Residuals[i] * _pull[i];
            twiceLogPrior -= i < rank ? Free[i] * Free[i] : Levels.Zero;
        }

        return twiceLogPrior * 0.5;
    }

    /// <summary>
    /// With g the gradient by δ, P̄ that by C Cᵀ and κ = M⁻¹ r, the gradient by G is M⁻¹ P̄ M⁻¹ + M⁻¹ g κᵀ + (κ κᵀ − M⁻¹) / 2.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    public void PullBack()
    {
        var slopes = Departures;
        var byRoot = Covariance;
        byRoot.AsSpan().Clear();
        for (var k = 0; k < rank; k++)
        {
            var byFree = -Free[k];
            for (var i = k; i < cells; i++)
            {
                byRoot[i * cells + k] = slopes[i] * Free[k];
                byFree += slopes[i] * _root[i * cells + k];
            }

            Free[k] = byFree;
        }

        PullBackFactorisation(byRoot);
        for (var i = 0; i < cells; i++)
        {
            _inverseBySlope[i] = RowProduct(_inverse, i, slopes, cells);
            Residuals[i] = -_inverseBySlope[i] - _pull[i];
            for (var j = 0; j < cells; j++)
            {
                _product[j * cells + i] = RowProduct(byRoot, i, _inverse.AsSpan(j * cells), cells);
            }
        }

        for (var i = 0; i < cells; i++)
        {
            for (var j = 0; j < cells; j++)
            {
                Covariance[i * cells + j] =
                    RowProduct(_inverse, i, _product.AsSpan(j * cells), cells)
                    + _inverseBySlope[i] * _pull[j]
                    + (_pull[i] * _pull[j] - _inverse[i * cells + j]) * 0.5;
            }
        }
    }

    /// <summary>Gauss–Jordan elimination, which needs no pivoting as M is positive definite. Returns det M.</summary>
    [MethodImpl(Lanes.Hot)]
    private Levels Invert()
    {
        var inverse = _inverse;
        var determinant = Levels.One;
        for (var i = 0; i < inverse.Length; i++)
        {
            inverse[i] = Covariance[i];
        }

        for (var k = 0; k < cells; k++)
        {
            // M's unit diagonal is added only as each pivot is reached, which nothing earlier depends on.
            var pivot = inverse[k * cells + k] + Levels.One;
            var reciprocal = Levels.One / pivot;
            determinant *= pivot;
            inverse[k * cells + k] = Levels.One;
            for (var j = 0; j < cells; j++)
            {
                inverse[k * cells + j] *= reciprocal;
            }

            for (var i = 0; i < cells; i++)
            {
                if (i != k)
                {
                    var share = inverse[i * cells + k];
                    inverse[i * cells + k] = Levels.Zero;
                    for (var j = 0; j < cells; j++)
                    {
                        inverse[i * cells + j] -= share * inverse[k * cells + j];
                    }
                }
            }
        }

        return determinant;
    }

    /// <summary>The first columns of the Cholesky factor of I − M⁻¹; its others are zero.</summary>
    [MethodImpl(Lanes.Hot)]
    private void Factorise()
    {
        for (var k = 0; k < rank; k++)
        {
            for (var i = k; i < cells; i++)
            {
                var entry = (i == k ? Levels.One : Levels.Zero) - _inverse[i * cells + k];
                var rest = entry - RowProduct(_root, i, _root.AsSpan(k * cells), k);
                _root[i * cells + k] = i == k ? Vector512.Sqrt(rest) : rest / _root[k * cells + k];
            }
        }
    }

    /// <summary>
    /// The steps of <see cref="Factorise"/> in reverse: turns the gradient by C into that by the lower half of I − M⁻¹.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    private void PullBackFactorisation(Levels[] gradient)
    {
        for (var k = rank - 1; k >= 0; k--)
        {
            var reciprocal = Levels.One / _root[k * cells + k];
            for (var i = cells - 1; i >= k; i--)
            {
                gradient[i * cells + k] *= i == k ? reciprocal * 0.5 : reciprocal;
                var byRest = gradient[i * cells + k];
                gradient[k * cells + k] -= i == k ? Levels.Zero : byRest * _root[i * cells + k];
                for (var j = 0; j < k; j++)
                {
                    gradient[i * cells + j] -= byRest * _root[k * cells + j];
                    gradient[k * cells + j] -= byRest * _root[i * cells + j];
                }
            }
        }
    }

    [MethodImpl(Lanes.Inline)]
    private Levels RowProduct(Levels[] matrix, int row, ReadOnlySpan<Levels> vector, int length)
    {
        var sum = Levels.Zero;
        for (var j = 0; j < length; j++)
        {
            sum += matrix[row * cells + j] * vector[j];
        }

        return sum;
    }
}
