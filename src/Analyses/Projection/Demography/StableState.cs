using System.Numerics.Tensors;
using Quadrat.Analyses.Projection.Kernels;

namespace Quadrat.Analyses.Projection.Demography;

/// <summary>Where a population founded by recruits settles in a constant environment. What is undefined is filled with NaN.</summary>
public sealed class StableState
{
    public StableState(Kernel kernel)
    {
        Kernel = kernel;
        var pairs = Arnoldi.Solve(kernel.Project, kernel.Scenarios.Select(_ => kernel.Rates.Recruit()), space => space.Dominant());
        Lambda = [.. pairs.Select(pair => pair?.Value ?? double.NaN)];
        Structure = [.. pairs.Select(pair => pair?.Vector ?? Filled(double.NaN))];
    }

    public Kernel Kernel { get; }

    /// <summary>The growth rate λ of each scenario.</summary>
    public double[] Lambda { get; }

    /// <summary>Each scenario's right eigenvector w, summing to 1.</summary>
    public double[][] Structure { get; }

    /// <summary>
    /// Each scenario's left eigenvector v, with v·w = 1. It is undefined where classes that recruits never reach outlast the rest,
    /// since the two eigenvalues then differ.
    /// </summary>
    public double[][] ReproductiveValue => field ??=
        [.. Arnoldi.Solve(Kernel.ProjectBack, Kernel.Scenarios.Select(_ => Filled(1)), space => space.Dominant()).Select(Scaled)];

    /// <summary>vᵀ K w / vᵀ w for each scenario: the λ that a changed kernel has, to first order.</summary>
    public static double[] Weighted(double[][] values, Kernel kernel, double[][] structures)
    {
        var next = kernel.NewPopulations();
        kernel.Project(structures, next);
        return [.. values.Select((v, i) => TensorPrimitives.Dot<double>(v, next[i]) / TensorPrimitives.Dot<double>(v, structures[i]))];
    }

    private double[] Scaled(Eigenpair? left, int scenario)
    {
        if (left is null || !(Math.Abs(left.Value - Lambda[scenario]) <= 1e-6 * Lambda[scenario]))
        {
            return Filled(double.NaN);
        }

        var overlap = TensorPrimitives.Dot<double>(left.Vector, Structure[scenario]);
        return Array.ConvertAll(left.Vector, value => value / overlap);
    }

    private double[] Filled(double value) => [.. Enumerable.Repeat(value, Kernel.Rates.PopulationLength)];
}
