using System.Numerics.Tensors;

namespace Quadrat.Analyses.Mutualism;

/// <summary>
/// Lotka-Volterra competition within guilds and mutualism between them, with coefficients derived from traits
/// (Eriksson 2023): dNᵢ/dt = Nᵢ gᵢ (Kᵢ − Σ αᵢⱼ Nⱼ + Σ cᵢⱼ Nⱼ) / Kᵢ,ideal, where αᵢᵢ = 1.
/// </summary>
internal sealed class Network
{
    /// <param name="reach">The width of the encounter kernel, as a share of the sum of two species' widths.</param>
    /// <param name="competing">False leaves only competition within each species.</param>
    public Network(IReadOnlyList<Species> species, double reach, bool competing = true)
    {
        Species = species;
        Competition = Matrix(species, reach, CompetitiveEffect);
        Mutualism = Matrix(species, reach, MutualisticEffect);

        double CompetitiveEffect(Species own, Species other) =>
            own.Guild == other.Guild && competing ? other.ResourceNeed * own.Niche.Encounter(other.Niche, reach) : 0;

        double MutualisticEffect(Species own, Species other) =>
            own.Guild != other.Guild ? other.Benefit * own.Matching.Encounter(other.Matching, reach) : 0;
    }

    public IReadOnlyList<Species> Species { get; }

    /// <summary>The effect of the column's species on the row's, with a zero diagonal.</summary>
    public double[][] Competition { get; }

    public double[][] Mutualism { get; }

    /// <summary>At an equilibrium, a living species numbers its capacity plus mutualism less competition.</summary>
    public AbundanceComponents ComponentsOf(int species, ReadOnlySpan<double> abundances, double change) =>
        new(
            Species[species].Capacity(change),
            TensorPrimitives.Dot(Mutualism[species], abundances),
            TensorPrimitives.Dot(Competition[species], abundances)
        );

    public double PerCapitaGrowth(int species, ReadOnlySpan<double> abundances, double change)
    {
        var (capacity, mutualism, competition) = ComponentsOf(species, abundances, change);
        var room = capacity + mutualism - competition - abundances[species];
        return Species[species].GrowthRate * room / Species[species].IdealCapacity;
    }

    /// <summary>Each effect on a species, relative to that of one competitor of its own kind.</summary>
    private static double[][] Matrix(IReadOnlyList<Species> species, double reach, Func<Species, Species, double> effect)
    {
        var matrix = new double[species.Count][];
        foreach (var (i, own) in species.Index())
        {
            var ownKind = own.ResourceNeed * own.Niche.Encounter(own.Niche, reach);
            matrix[i] = [.. species.Select((other, j) => i == j ? 0 : effect(own, other) / ownKind)];
        }

        return matrix;
    }
}

/// <summary>What sets a species' abundance, in individuals: K, Σ c N, and Σ α N over the other species.</summary>
internal readonly record struct AbundanceComponents(double Capacity, double Mutualism, double Competition);
