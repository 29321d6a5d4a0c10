using System.Buffers;
using System.Numerics.Tensors;

namespace Quadrat.Analyses.Projection.Kernels;

/// <summary>
/// One year's projection of several scenarios' populations at once:
/// n′(y, b) = Σₐ Σₓ Gₐ(y, x) sₐ(x) τₐᵦ(x) n(x, a) + recruits. Only the diagonal sτ depends on the scenario, so every route out of
/// state a, in every scenario, goes through the one banded Gₐ in a single product.
/// </summary>
public sealed class Kernel
{
    private readonly List<Route>[] _routesFrom;
    private readonly double[][] _seeds;

    public Kernel(AnnualRates rates, IReadOnlyList<Scenario> scenarios)
    {
        (Rates, Scenarios) = (rates, scenarios);
        _seeds = [.. rates.States.Select(state => state.Seeds())];
        _routesFrom = [.. rates.States.Select(_ => new List<Route>())];
        foreach (var (index, scenario) in scenarios.Index())
        {
            foreach (var from in scenario.States)
            {
                foreach (var (to, chance) in scenario.States.Zip(scenario.Restrict(rates.States[from].Turnover)))
                {
                    TensorPrimitives.Multiply(chance, rates.States[from].Survival, chance);
                    _routesFrom[from].Add(new Route(index, to, chance));
                }
            }
        }
    }

    public AnnualRates Rates { get; }

    public IReadOnlyList<Scenario> Scenarios { get; }

    /// <summary>An empty population for each scenario.</summary>
    public double[][] NewPopulations() => [.. Scenarios.Select(_ => new double[Rates.PopulationLength])];

    /// <summary>The seeds that a population sets in a year.</summary>
    public double SeedsOf(double[] population)
    {
        var seeds = 0.0;
        for (var state = 0; state < _seeds.Length; state++)
        {
            seeds += TensorPrimitives.Dot<double>(_seeds[state], Rates.Plants(population, state));
        }

        return seeds;
    }

    /// <summary>next = K now.</summary>
    public void Project(double[][] now, double[][] next)
    {
        Survive(now, next);
        for (var scenario = 0; scenario < now.Length; scenario++)
        {
            Reproduce(now[scenario], next[scenario]);
        }
    }

    /// <summary>next = U now: survival, growth and turnover of plants alone.</summary>
    public void Survive(double[][] now, double[][] next) => MovePlants(now, next, backward: false);

    /// <summary>now = Kᵀ next: what each class is worth, given the worth of each class a year later.</summary>
    public void ProjectBack(double[][] next, double[][] now)
    {
        MovePlants(next, now, backward: true);
        for (var scenario = 0; scenario < now.Length; scenario++)
        {
            ValueOffspring(Scenarios[scenario], next[scenario], now[scenario]);
        }
    }

    private void MovePlants(double[][] source, double[][] target, bool backward)
    {
        Array.ForEach(target, population => Array.Clear(population));
        foreach (var (from, routes) in _routesFrom.Index().Where(state => state.Item.Count > 0))
        {
            var growth = backward ? Rates.States[from].Growth.Transposed : Rates.States[from].Growth.Matrix;
            var (bins, stride, length) = (growth.Order, growth.Stride, growth.BatchLength(routes.Count));
            var room = ArrayPool<double>.Shared.Rent(2 * length);
            for (var i = 0; i < routes.Count; i++)
            {
                var (scenario, to, chance) = routes[i];
                if (backward)
                {
                    Rates.Plants(source[scenario], to).CopyTo(room.AsSpan(i * stride));
                }
                else
                {
                    TensorPrimitives.Multiply(chance, Rates.Plants(source[scenario], from), room.AsSpan(i * stride, bins));
                }
            }

            growth.Multiply(room.AsSpan(0, length), room.AsSpan(length, length), routes.Count);
            for (var i = 0; i < routes.Count; i++)
            {
                var (scenario, to, chance) = routes[i];
                var grown = room.AsSpan(length + i * stride, bins);
                var sum = Rates.Plants(target[scenario], backward ? from : to);
                if (backward)
                {
                    TensorPrimitives.Multiply(grown, chance, grown);
                }

                TensorPrimitives.Add(sum, grown, sum);
            }

            ArrayPool<double>.Shared.Return(room);
        }
    }

    private void Reproduce(double[] now, double[] next)
    {
        var seedlings = 0.0;
        (Rates.Banks.Count == 0 ? ref seedlings : ref Rates.Seeds(next)[0]) += SeedsOf(now);
        for (var bank = 0; bank < Rates.Banks.Count; bank++)
        {
            seedlings += Rates.Banks[bank].Germination * Rates.Seeds(now)[bank];
            if (Rates.BankAfter(bank) is { } after)
            {
                Rates.Seeds(next)[after] += Rates.Banks[bank].Dormancy * Rates.Seeds(now)[bank];
            }
        }

        var vacant = Rates.Plants(next, 0);
        TensorPrimitives.MultiplyAdd(Rates.RecruitSizes, seedlings * Rates.Establishment, vacant, vacant);
    }

    private void ValueOffspring(Scenario scenario, double[] next, double[] now)
    {
        var seedling = Rates.Establishment * TensorPrimitives.Dot<double>(Rates.RecruitSizes, Rates.Plants(next, 0));
        foreach (var (index, bank) in Rates.Banks.Index())
        {
            var dormant = Rates.BankAfter(index) is { } after ? Rates.Seeds(next)[after] : 0;
            Rates.Seeds(now)[index] = bank.Germination * seedling + bank.Dormancy * dormant;
        }

        var seed = Rates.Banks.Count == 0 ? seedling : Rates.Seeds(next)[0];
        foreach (var state in scenario.States)
        {
            TensorPrimitives.MultiplyAdd(_seeds[state], seed, Rates.Plants(now, state), Rates.Plants(now, state));
        }
    }

    /// <summary>The chance, by size, of surviving and having state <paramref name="To"/> next year in one scenario.</summary>
    private readonly record struct Route(int Scenario, int To, double[] Chance);
}
