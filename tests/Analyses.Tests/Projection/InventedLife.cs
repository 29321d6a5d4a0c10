using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using Quadrat.Analyses.Projection.Kernels;
using Quadrat.Statistics.Randomness;

namespace Quadrat.Analyses.Tests.Projection;

/// <summary>Life cycles for tests, and their dense matrices built a cell at a time from the model's equations.</summary>
internal static class InventedLife
{
    public static StandardShape Gaussian { get; } = new(z => Normal.CDF(0, 1, z), z => Normal.PDF(0, 1, z));

    public static Scenario Alone { get; } = new("all", []);

    /// <summary>Every community of two partners under every rule.</summary>
    public static Scenario[] TwoPartners { get; } =
    [
        .. from rule in Enum.GetValues<AbsenceRule>()
        from partners in new int[][] { [], [1], [2], [1, 2] }
        select new Scenario(string.Concat(partners), partners, rule),
    ];

    /// <summary>Two partners, with random rates and the given number of seed banks.</summary>
    public static AnnualRates Random(int seed, int banks, int bins = 21)
    {
        var random = new RandomStream(1, seed);
        var mesh = new SizeMesh(0, 10, bins);
        var states = Enumerable
            .Range(0, 3)
            .Select(_ =>
            {
                var (gain, spread, odds, crop, lure) = (
                    Between(0.8, 1.6),
                    Between(0.3, 0.8),
                    Between(-1, 1),
                    Between(1, 3),
                    Between(0.1, 0.6)
                );
                return new StateRates(
                    Curve(size => SpecialFunctions.Logistic(odds + 0.3 * size)),
                    new Growth(
                        mesh,
                        [.. mesh.Midpoints().Select(size => new SizeDistribution(gain + 0.85 * size, spread, Gaussian))]
                    ),
                    [Curve(size => SpecialFunctions.Logistic(size - 6)), Curve(size => crop * size)],
                    [Curve(size => 0.9 - lure * size / 10), Curve(size => lure * size / 10), Curve(_ => 0.1)]
                );
            })
            .ToList();
        var seedBanks = Enumerable
            .Range(1, banks)
            .Select(age => new SeedBank(Between(0.1, 0.4), Between(0.5, 1), age == banks && seed % 2 == 0));
        return new AnnualRates(
            mesh,
            states,
            [.. seedBanks],
            Between(0.05, 0.3),
            new SizeDistribution(1, 0.7, Gaussian).Probabilities(mesh)
        );

        double Between(double low, double high) => low + (high - low) * random.NextDouble();

        double[] Curve(Func<double, double> rate) => [.. mesh.Midpoints().Select(rate)];
    }

    /// <summary>No partners, and a steady gain in size.</summary>
    public static AnnualRates Simple(
        Func<double, double> survival,
        Func<double, double> seeds,
        double gain = 1,
        params SeedBank[] banks
    )
    {
        var mesh = new SizeMesh(0, 10, 50);
        var sizes = mesh.Midpoints();
        var growth = new Growth(mesh, [.. sizes.Select(size => new SizeDistribution(size + gain, 0.3, Gaussian))]);
        var state = new StateRates(
            [.. sizes.Select(survival)],
            growth,
            [
                [.. sizes.Select(seeds)],
            ],
            [
                [.. sizes.Select(_ => 1.0)],
            ]
        );
        return new AnnualRates(mesh, [state], banks, 1, new SizeDistribution(1, 0.3, Gaussian).Probabilities(mesh));
    }

    /// <summary>K = U + F, where F holds the making of seeds.</summary>
    public static (Matrix<double> U, Matrix<double> F) Dense(AnnualRates rates, Scenario scenario)
    {
        var (bins, firstBank) = (rates.Mesh.Bins, rates.PlantClasses);
        var u = Matrix<double>.Build.Dense(rates.PopulationLength, rates.PopulationLength);
        var f = u.Clone();
        var seedling = Vector<double>.Build.Dense(u.RowCount, row =>
            row < bins ? rates.Establishment * rates.RecruitSizes[row] : 0
        );
        var seed = rates.Banks.Count == 0 ? seedling : Vector<double>.Build.Dense(u.RowCount, row => row == firstBank ? 1 : 0);
        foreach (var (from, x) in scenario.States.SelectMany(state => Enumerable.Range(0, bins), (state, bin) => (state, bin)))
        {
            var state = rates.States[from];
            f.SetColumn(from * bins + x, seed * state.Fecundity.Aggregate(1.0, (product, factor) => product * factor[x]));
            foreach (var (to, y) in scenario.States.SelectMany(state => Enumerable.Range(0, bins), (state, bin) => (state, bin)))
            {
                var (mean, sd, _) = state.Growth.FromBin[x];
                var above = y == bins - 1 ? 1 : Normal.CDF(mean, sd, rates.Mesh.LowerEdge(y + 1));
                var below = y == 0 ? 0 : Normal.CDF(mean, sd, rates.Mesh.LowerEdge(y));
                u[to * bins + y, from * bins + x] = state.Survival[x] * (above - below) * Turnover(state, scenario, to, x);
            }
        }

        foreach (var (age, bank) in rates.Banks.Index())
        {
            u.SetColumn(firstBank + age, seedling * bank.Germination);
            if (age + 1 < rates.Banks.Count || bank.IsPersistent)
            {
                u[Math.Min(firstBank + age + 1, u.RowCount - 1), firstBank + age] = (1 - bank.Germination) * bank.Survival;
            }
        }

        return (u, f);
    }

    public static double DenseLambda(AnnualRates rates, Scenario scenario)
    {
        var (u, f) = Dense(rates, scenario);
        return SpectralRadius(u + f);
    }

    /// <summary>The growth of a population after 2¹⁴ years, reached by squaring.</summary>
    public static double SpectralRadius(Matrix<double> matrix)
    {
        var settled = Enumerable
            .Range(0, 14)
            .Aggregate(matrix, (power, _) => power * power / Math.Pow(power.L1Norm(), 2))
            .RowSums();
        return (matrix * settled).Sum() / settled.Sum();
    }

    private static double Turnover(StateRates state, Scenario scenario, int to, int bin)
    {
        var occupied = state.Turnover.Skip(1).Sum(partner => partner[bin]);
        return to == 0
            ? 1 - scenario.Partners.Sum(partner => Turnover(state, scenario, partner, bin))
            : scenario.Rule switch
            {
                AbsenceRule.Release => occupied
                    * state.Turnover[to][bin]
                    / scenario.Partners.Sum(partner => state.Turnover[partner][bin]),
                AbsenceRule.Frequency => state.Turnover[to][bin],
                _ => occupied / scenario.Partners.Count,
            };
    }
}
