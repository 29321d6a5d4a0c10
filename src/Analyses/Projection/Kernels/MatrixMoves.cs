using System.Buffers;
using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace Quadrat.Analyses.Projection.Kernels;

/// <summary>
/// The moves that share a matrix G of sizes on arrival: n′(y) += Σₓ G(y, x) a(x) n(x). Only the amounts a differ among them, so
/// all of them, in every scenario and at every age, go through the one banded G in a single product.
/// </summary>
internal sealed class MatrixMoves<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly ArrivalSizes _sizes;
    private readonly Move<T>[] _moves;

    // Successive moves of the same individuals by the same amounts, as into equally likely states, need one product.
    private readonly List<Move<T>> _distinct = [];
    private readonly int[] _productOfMove;

    public MatrixMoves(ArrivalSizes sizes, Move<T>[] moves)
    {
        _sizes = sizes;
        _moves = moves;
        _productOfMove = new int[moves.Length];
        for (var i = 0; i < moves.Length; i++)
        {
            if (i == 0 || !moves[i].DepartsLike(moves[i - 1]))
            {
                _distinct.Add(moves[i]);
            }

            _productOfMove[i] = _distinct.Count - 1;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddForward(T[][] now, T[][] next)
    {
        var matrix = _sizes.Matrix<T>(transposed: false);
        var stride = matrix.Stride;
        var length = matrix.BatchLength(_distinct.Count);
        var room = ArrayPool<T>.Shared.Rent(2 * length + BinArithmetic<T>.MostPadding);
        var batch = room.AsSpan(BinArithmetic<T>.Padding(room), 2 * length);
        for (var i = 0; i < _distinct.Count; i++)
        {
            BinArithmetic<T>.Multiply(
                _distinct[i].Amounts,
                _distinct[i].Departures(now),
                batch.Slice(i * stride, matrix.Columns)
            );
        }

        var products = batch[length..];
        matrix.Multiply(batch[..length], products, _distinct.Count);
        for (var i = 0; i < _moves.Length; i++)
        {
            BinArithmetic<T>.AddScaled(products.Slice(_productOfMove[i] * stride, matrix.Rows), T.One, _moves[i].Arrivals(next));
        }

        ArrayPool<T>.Shared.Return(room);
    }

    public void AddBackward(T[][] next, T[][] now)
    {
        var matrix = _sizes.Matrix<T>(transposed: true);
        var stride = matrix.Stride;
        var length = matrix.BatchLength(_moves.Length);
        var room = ArrayPool<T>.Shared.Rent(2 * length);
        for (var i = 0; i < _moves.Length; i++)
        {
            _moves[i].Arrivals(next).CopyTo(room.AsSpan(i * stride));
        }

        matrix.Multiply(room.AsSpan(0, length), room.AsSpan(length, length), _moves.Length);
        for (var i = 0; i < _moves.Length; i++)
        {
            var departures = _moves[i].Departures(now);
            var worth = room.AsSpan(length + i * stride, matrix.Rows);
            TensorPrimitives.MultiplyAdd<T>(_moves[i].Amounts, worth, departures, departures);
        }

        ArrayPool<T>.Shared.Return(room);
    }
}
