using System.Buffers;
using System.Numerics;
using System.Numerics.Tensors;

namespace Quadrat.Analyses.Projection.Kernels;

/// <summary>
/// Survival, growth and turnover out of one state a: n′(y, b) += Σₓ Gₐ(y, x) sₐ(x) τₐᵦ(x) n(x, a). Only the diagonal sτ depends
/// on the scenario, so every route, in every scenario, goes through the one banded Gₐ in a single product.
/// </summary>
internal sealed class PlantMoves<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly AnnualRates _rates;
    private readonly int _from;
    private readonly List<(int Scenario, int To, T[] Chance)> _routes = [];

    public PlantMoves(AnnualRates rates, int from, IReadOnlyList<Scenario> scenarios)
    {
        (_rates, _from) = (rates, from);
        foreach (var (index, scenario) in scenarios.Index().Where(scenario => scenario.Item.States.Contains(from)))
        {
            foreach (var (to, chance) in scenario.States.Zip(scenario.Restrict(rates.States[from].Turnover)))
            {
                TensorPrimitives.Multiply(chance, rates.States[from].Survival, chance);
                _routes.Add((index, to, Kernel<T>.Rounded(chance)));
            }
        }
    }

    public void AddForward(T[][] now, T[][] next) =>
        Multiply(
            transposed: false,
            (route, input) =>
                TensorPrimitives.Multiply(_routes[route].Chance, _rates.Plants(now[_routes[route].Scenario], _from), input),
            (route, grown) => Add(grown, _rates.Plants(next[_routes[route].Scenario], _routes[route].To))
        );

    public void AddBackward(T[][] next, T[][] now) =>
        Multiply(
            transposed: true,
            (route, input) => _rates.Plants(next[_routes[route].Scenario], _routes[route].To).CopyTo(input),
            (route, worth) =>
            {
                TensorPrimitives.Multiply(worth, _routes[route].Chance, worth);
                Add(worth, _rates.Plants(now[_routes[route].Scenario], _from));
            }
        );

    private static void Add(ReadOnlySpan<T> part, Span<T> sum) => TensorPrimitives.Add(sum, part, sum);

    private void Multiply(bool transposed, Action<int, Span<T>> writeInput, Action<int, Span<T>> readProduct)
    {
        var growth = _rates.States[_from].Growth.Matrix<T>(transposed);
        var (bins, stride, length) = (growth.Order, growth.Stride, growth.BatchLength(_routes.Count));
        var room = ArrayPool<T>.Shared.Rent(2 * length);
        for (var route = 0; route < _routes.Count; route++)
        {
            writeInput(route, room.AsSpan(route * stride, bins));
        }

        growth.Multiply(room.AsSpan(0, length), room.AsSpan(length, length), _routes.Count);
        for (var route = 0; route < _routes.Count; route++)
        {
            readProduct(route, room.AsSpan(length + route * stride, bins));
        }

        ArrayPool<T>.Shared.Return(room);
    }
}
