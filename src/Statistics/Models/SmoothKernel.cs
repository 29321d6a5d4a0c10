using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Quadrat.Statistics.Designs;
using Quadrat.Statistics.Vectors;

namespace Quadrat.Statistics.Models;

/// <summary>
/// The curved part of a smooth over a <see cref="RowLayout"/>, and its transpose. Its columns are dense and its weights are the
/// same in all lanes, so it takes four columns in each pass, stored side by side, and skips the vectors of other levels' rows.
/// </summary>
internal sealed class SmoothKernel
{
    private const int Width = 4;

    private readonly int _firstWeight;
    private readonly int _weightCount;

    /// <summary>The vectors of positions at which the smooth is not zero.</summary>
    private readonly int[] _vectors;

    /// <summary>For each pass, the four columns' vectors at each of <see cref="_vectors"/> in turn.</summary>
    private readonly ArraySegment<double>[] _passes;

    public SmoothKernel(Smooth smooth, RowLayout rows, ValueLayout values)
    {
        _firstWeight = values.FirstWeightOf(smooth);
        _weightCount = smooth.WeightNames.Count;
        var multiplier = smooth.Multiplier.Values(rows.AtPositions);
        _vectors = [.. Enumerable.Range(0, multiplier.Length / Lanes.Count).Where(i => Lanes.Of(multiplier)[i] != Lanes.All(0))];
        _passes = [.. smooth.Values(rows.AtPositions).Chunk(Width).Select(SideBySide)];
    }

    /// <summary>Adds the smooth to a predictor.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Add(ReadOnlySpan<double> values, Span<double> predictor)
    {
        var sum = MemoryMarshal.Cast<double, Vector512<double>>(predictor);
        var weights = values.Slice(_firstWeight, _weightCount);
        for (var pass = 0; pass < _passes.Length; pass++)
        {
            var columns = MemoryMarshal.Cast<double, Four>(_passes[pass].AsSpan());
            var first = Weight(weights, Width * pass);
            var second = Weight(weights, Width * pass + 1);
            var third = Weight(weights, Width * pass + 2);
            var fourth = Weight(weights, Width * pass + 3);
            for (var i = 0; i < columns.Length; i++)
            {
                ref var four = ref columns[i];
                sum[_vectors[i]] += four.First * first + four.Second * second + (four.Third * third + four.Fourth * fourth);
            }
        }
    }

    /// <summary>Adds to the gradient by the weights, given the derivative by the predictor at each position.</summary>
    [MethodImpl(Lanes.Hot)]
    public void PullBack(double[] derivatives, Span<double> gradient)
    {
        var byPredictor = Lanes.Of(derivatives);
        var byWeight = gradient.Slice(_firstWeight, _weightCount);

        // Going backwards starts with the columns that are still in the cache.
        for (var pass = _passes.Length - 1; pass >= 0; pass--)
        {
            var columns = MemoryMarshal.Cast<double, Four>(_passes[pass].AsSpan());
            var first = Lanes.All(0);
            var second = Lanes.All(0);
            var third = Lanes.All(0);
            var fourth = Lanes.All(0);
            for (var i = 0; i < columns.Length; i++)
            {
                ref var four = ref columns[i];
                var derivative = byPredictor[_vectors[i]];
                first += four.First * derivative;
                second += four.Second * derivative;
                third += four.Third * derivative;
                fourth += four.Fourth * derivative;
            }

            AddSum(first, byWeight, Width * pass);
            AddSum(second, byWeight, Width * pass + 1);
            AddSum(third, byWeight, Width * pass + 2);
            AddSum(fourth, byWeight, Width * pass + 3);
        }
    }

    [MethodImpl(Lanes.Inline)]
    private static Vector512<double> Weight(ReadOnlySpan<double> weights, int k) =>
        Lanes.All(k < weights.Length ? weights[k] : 0);

    [MethodImpl(Lanes.Inline)]
    private static void AddSum(Vector512<double> lanes, Span<double> byWeight, int k)
    {
        if (k < byWeight.Length)
        {
            byWeight[k] += Vector512.Sum(lanes);
        }
    }

    /// <summary>The last pass is filled up with columns of zeros.</summary>
    private ArraySegment<double> SideBySide(double[][] columns)
    {
        var cells = Lanes.Aligned(_vectors.Length * Width * Lanes.Count);
        for (var i = 0; i < _vectors.Length; i++)
        {
            for (var k = 0; k < columns.Length; k++)
            {
                Lanes.Of(columns[k])[_vectors[i]].CopyTo(cells.AsSpan((i * Width + k) * Lanes.Count));
            }
        }

        return cells;
    }

    private readonly record struct Four(
        Vector512<double> First,
        Vector512<double> Second,
        Vector512<double> Third,
        Vector512<double> Fourth
    );
}
