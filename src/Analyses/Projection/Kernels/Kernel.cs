using System.Numerics;
using System.Numerics.Tensors;

namespace Quadrat.Analyses.Projection.Kernels;

/// <summary>
/// One year's projection K of several scenarios' populations at once, in the precision of <typeparamref name="T"/>.
/// </summary>
public sealed class Kernel<T>(AnnualRates rates, IReadOnlyList<Scenario> scenarios)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly PlantMoves<T>[] _moves = [.. rates.States.Select((_, from) => new PlantMoves<T>(rates, from, scenarios))];
    private readonly T[] _seeds = Rounded([.. rates.States.SelectMany(state => state.Seeds())]);
    private readonly T[] _recruitsOfSeedling = Rounded(
        Array.ConvertAll(rates.RecruitSizes, share => share * rates.Establishment)
    );

    public AnnualRates Rates => rates;

    public IReadOnlyList<Scenario> Scenarios => scenarios;

    /// <summary>An empty population for each scenario.</summary>
    public T[][] NewPopulations() => [.. scenarios.Select(_ => new T[rates.PopulationLength])];

    /// <summary>The seeds that a population sets in a year.</summary>
    public T SeedsOf(T[] population) => TensorPrimitives.Dot<T>(_seeds, rates.Plants(population));

    /// <summary>next = K now.</summary>
    public void Project(T[][] now, T[][] next)
    {
        Survive(now, next);
        for (var scenario = 0; scenario < now.Length; scenario++)
        {
            Reproduce(now[scenario], next[scenario]);
        }
    }

    /// <summary>next = U now: survival, growth and turnover of plants alone.</summary>
    public void Survive(T[][] now, T[][] next)
    {
        Array.ForEach(next, population => Array.Clear(population));
        Array.ForEach(_moves, moves => moves.AddForward(now, next));
    }

    /// <summary>now = Kᵀ next: what each class is worth, given the worth of each class a year later.</summary>
    public void ProjectBack(T[][] next, T[][] now)
    {
        Array.ForEach(now, population => Array.Clear(population));
        Array.ForEach(_moves, moves => moves.AddBackward(next, now));
        for (var scenario = 0; scenario < now.Length; scenario++)
        {
            ValueOffspring(scenarios[scenario], next[scenario], now[scenario]);
        }
    }

    internal static T[] Rounded(double[] values)
    {
        var rounded = new T[values.Length];
        TensorPrimitives.ConvertTruncating<double, T>(values, rounded);
        return rounded;
    }

    private void Reproduce(T[] now, T[] next)
    {
        var seedlings = T.Zero;
        (rates.Banks.Count == 0 ? ref seedlings : ref rates.Seeds(next)[0]) += SeedsOf(now);
        for (var bank = 0; bank < rates.Banks.Count; bank++)
        {
            seedlings += T.CreateTruncating(rates.Banks[bank].Germination) * rates.Seeds(now)[bank];
            if (rates.BankAfter(bank) is { } after)
            {
                rates.Seeds(next)[after] += T.CreateTruncating(rates.Banks[bank].Dormancy) * rates.Seeds(now)[bank];
            }
        }

        TensorPrimitives.MultiplyAdd(_recruitsOfSeedling, seedlings, rates.Plants(next, 0), rates.Plants(next, 0));
    }

    private void ValueOffspring(Scenario scenario, T[] next, T[] now)
    {
        var seedling = TensorPrimitives.Dot<T>(_recruitsOfSeedling, rates.Plants(next, 0));
        foreach (var (index, bank) in rates.Banks.Index())
        {
            var dormant = rates.BankAfter(index) is { } after ? rates.Seeds(next)[after] : T.Zero;
            rates.Seeds(now)[index] =
                T.CreateTruncating(bank.Germination) * seedling + T.CreateTruncating(bank.Dormancy) * dormant;
        }

        var seed = rates.Banks.Count == 0 ? seedling : rates.Seeds(next)[0];
        foreach (var state in scenario.States)
        {
            TensorPrimitives.MultiplyAdd(rates.Plants(_seeds, state), seed, rates.Plants(now, state), rates.Plants(now, state));
        }
    }
}
