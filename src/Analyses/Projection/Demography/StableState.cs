using System.Numerics.Tensors;
using Quadrat.Analyses.Projection.Kernels;

namespace Quadrat.Analyses.Projection.Demography;

/// <summary>
/// Where a population founded by recruits settles in a constant environment. What is undefined is filled with NaN.
/// </summary>
public sealed class StableState
{
    // The solver counts seeds in lots that yield one recruit; a million seeds beside one plant would cost it its accuracy.
    private readonly double _seedsInLot;
    private readonly Kernel<double> _balanced;

    public StableState(Kernel<double> kernel)
    {
        var rates = (Kernel = kernel).Rates;
        _seedsInLot = rates.RecruitsPerSeed() > 0 ? 1 / rates.RecruitsPerSeed() : 1;
        _balanced = new Kernel<double>(
            rates.WithFecundityTimes(1 / _seedsInLot) with
            {
                Establishment = rates.Establishment * _seedsInLot,
            },
            kernel.Scenarios
        );
        var pairs = Arnoldi.Solve(_balanced.Project, kernel.Scenarios.Select(_ => rates.Recruit()), space => space.Dominant());
        Lambda = [.. pairs.Select(pair => pair?.Value ?? double.NaN)];
        Structure = [.. pairs.Select(pair => pair is null ? Filled(double.NaN) : Rescaled(pair.Vector, _seedsInLot, Filled(1)))];
    }

    public Kernel<double> Kernel { get; }

    /// <summary>The growth rate λ of each scenario.</summary>
    public double[] Lambda { get; }

    /// <summary>Each scenario's right eigenvector w, summing to 1.</summary>
    public double[][] Structure { get; }

    /// <summary>
    /// Each scenario's left eigenvector v, with v·w = 1. It is undefined where classes that recruits never reach outlast the
    /// rest, since the two eigenvalues then differ.
    /// </summary>
    public double[][] ReproductiveValue =>
        field ??= [
            .. Arnoldi
                .Solve(_balanced.ProjectBack, Kernel.Scenarios.Select(_ => Filled(1)), space => space.Dominant())
                .Select(ValueOf),
        ];

    /// <summary>vᵀ K w / vᵀ w for each scenario: the λ that a changed kernel has, to first order.</summary>
    public static double[] Weighted(double[][] values, Kernel<double> kernel, double[][] structures)
    {
        var next = kernel.NewPopulations();
        kernel.Project(structures, next);
        return
        [
            .. values.Select((v, i) => TensorPrimitives.Dot<double>(v, next[i]) / TensorPrimitives.Dot<double>(v, structures[i])),
        ];
    }

    private double[] ValueOf(Eigenpair? left, int scenario) =>
        left is not null && Math.Abs(left.Value - Lambda[scenario]) <= 1e-6 * Lambda[scenario]
            ? Rescaled(left.Vector, 1 / _seedsInLot, Structure[scenario])
            : Filled(double.NaN);

    /// <summary>Returns a vector to single seeds, and makes its weighted sum 1.</summary>
    private double[] Rescaled(double[] vector, double seedFactor, double[] weights)
    {
        TensorPrimitives.Multiply(Kernel.Rates.Seeds(vector), seedFactor, Kernel.Rates.Seeds(vector));
        TensorPrimitives.Divide(vector, TensorPrimitives.Dot<double>(vector, weights), vector);
        return vector;
    }

    private double[] Filled(double value) => [.. Enumerable.Repeat(value, Kernel.Rates.PopulationLength)];
}
