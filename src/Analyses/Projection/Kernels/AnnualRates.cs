using System.Numerics.Tensors;

namespace Quadrat.Analyses.Projection.Kernels;

/// <summary>One partner state's vital rates, by size bin.</summary>
/// <param name="Fecundity">Factors whose product is the number of seeds.</param>
/// <param name="Turnover">The probability of each state next year.</param>
public sealed record StateRates(
    double[] Survival,
    Growth Growth,
    IReadOnlyList<double[]> Fecundity,
    IReadOnlyList<double[]> Turnover
)
{
    public double[] Seeds()
    {
        double[] seeds = [.. Enumerable.Repeat(1.0, Survival.Length)];
        foreach (var factor in Fecundity)
        {
            TensorPrimitives.Multiply(seeds, factor, seeds);
        }

        return seeds;
    }
}

/// <summary>
/// Seeds of one age. Of those that do not germinate, a share survives into the next bank; from the last bank they are lost,
/// unless it is persistent and keeps them.
/// </summary>
public sealed record SeedBank(double Germination, double Survival = 1, bool IsPersistent = false)
{
    public double Dormancy => (1 - Germination) * Survival;
}

/// <summary>Every vital rate in one year. State 0 is vacancy, which is the only state where there are no partners.</summary>
/// <param name="Establishment">The share of seedlings (or of seeds, with no bank) that live to their first census.</param>
/// <param name="RecruitSizes">The share of recruits in each bin.</param>
public sealed record AnnualRates(
    SizeMesh Mesh,
    IReadOnlyList<StateRates> States,
    IReadOnlyList<SeedBank> Banks,
    double Establishment,
    double[] RecruitSizes
)
{
    /// <summary>A population is one vector: each state's bins in turn, then the seed banks.</summary>
    public int PopulationLength => PlantClasses + Banks.Count;

    public int PlantClasses => States.Count * Mesh.Bins;

    public Span<T> Plants<T>(T[] population) => population.AsSpan(0, PlantClasses);

    public Span<T> Plants<T>(T[] population, int state) => population.AsSpan(state * Mesh.Bins, Mesh.Bins);

    public Span<T> Seeds<T>(T[] population) => population.AsSpan(PlantClasses);

    /// <summary>A population of one recruit.</summary>
    public double[] Recruit() => [.. RecruitSizes, .. new double[PopulationLength - Mesh.Bins]];

    /// <summary>The bank that a bank's dormant seeds enter, if any.</summary>
    public int? BankAfter(int bank) =>
        bank + 1 < Banks.Count ? bank + 1
        : Banks[bank].IsPersistent ? bank
        : null;

    /// <summary>The chance that a new seed ever becomes a recruit.</summary>
    public double RecruitsPerSeed() =>
        Establishment
        * Banks
            .Reverse()
            .Aggregate(Banks.Count == 0 ? 1.0 : 0.0, (later, bank) => !bank.IsPersistent
                    ? bank.Germination + bank.Dormancy * later
                : bank.Germination > 0 ? bank.Germination / (1 - bank.Dormancy)
                : 0);

    public void ReleaseMatrices() => States.ToList().ForEach(state => state.Growth.Release());

    public AnnualRates WithStates(Func<StateRates, StateRates> change) => this with { States = [.. States.Select(change)] };

    public AnnualRates WithFecundityTimes(double factor) =>
        WithStates(state => state with { Fecundity = [.. state.Fecundity, [.. Enumerable.Repeat(factor, Mesh.Bins)]] });
}
