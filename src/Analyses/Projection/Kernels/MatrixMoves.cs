using System.Buffers;
using System.Numerics;
using System.Numerics.Tensors;

namespace Quadrat.Analyses.Projection.Kernels;

/// <summary>
/// The moves that share a matrix G of sizes on arrival: n′(y) += Σₓ G(y, x) a(x) n(x). Only the amounts a differ among them, so
/// all of them, in every scenario and at every age, go through the one banded G in a single product.
/// </summary>
internal sealed class MatrixMoves<T>(ArrivalSizes sizes, Move<T>[] moves)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public void AddForward(T[][] now, T[][] next)
    {
        var matrix = sizes.Matrix<T>(transposed: false);
        var stride = matrix.Stride;
        var length = matrix.BatchLength(moves.Length);
        var room = ArrayPool<T>.Shared.Rent(2 * length);
        for (var i = 0; i < moves.Length; i++)
        {
            TensorPrimitives.Multiply<T>(moves[i].Amounts, moves[i].Departures(now), room.AsSpan(i * stride, matrix.Columns));
        }

        matrix.Multiply(room.AsSpan(0, length), room.AsSpan(length, length), moves.Length);
        for (var i = 0; i < moves.Length; i++)
        {
            var arrivals = moves[i].Arrivals(next);
            TensorPrimitives.Add<T>(arrivals, room.AsSpan(length + i * stride, matrix.Rows), arrivals);
        }

        ArrayPool<T>.Shared.Return(room);
    }

    public void AddBackward(T[][] next, T[][] now)
    {
        var matrix = sizes.Matrix<T>(transposed: true);
        var stride = matrix.Stride;
        var length = matrix.BatchLength(moves.Length);
        var room = ArrayPool<T>.Shared.Rent(2 * length);
        for (var i = 0; i < moves.Length; i++)
        {
            moves[i].Arrivals(next).CopyTo(room.AsSpan(i * stride));
        }

        matrix.Multiply(room.AsSpan(0, length), room.AsSpan(length, length), moves.Length);
        for (var i = 0; i < moves.Length; i++)
        {
            var departures = moves[i].Departures(now);
            TensorPrimitives.MultiplyAdd<T>(
                moves[i].Amounts,
                room.AsSpan(length + i * stride, matrix.Rows),
                departures,
                departures
            );
        }

        ArrayPool<T>.Shared.Return(room);
    }
}
