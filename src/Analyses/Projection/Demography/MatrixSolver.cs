using System.Numerics.Tensors;

namespace Quadrat.Analyses.Projection.Demography;

/// <summary>
/// The two questions that demography asks of a non-negative matrix A, for every scenario at once and from its products alone.
/// A tree that needs thousands of years to cross a fine mesh can outlast Arnoldi's steps. Each question is then asked again of a
/// power of the matrix, which crosses many years in a step.
/// </summary>
internal sealed class MatrixSolver(Action<double[][], double[][]> multiply)
{
    // A class that loses less than this in a year cannot be told from one that never dies.
    private const double LeastMortality = 1e-7;
    private const int Stride = 64;

    /// <summary>The dominant eigenvalue with its vector summing to 1; null where it did not converge.</summary>
    public Eigenpair?[] Dominant(double[][] starts)
    {
        var pairs = Arnoldi.Solve(multiply, starts, space => space.Dominant());
        if (!MayHaveRunOut(pairs, starts))
        {
            return pairs;
        }

        // (I + A) / 2 has the same eigenvectors, and unlike A it is never periodic, so its powers keep one of them dominant.
        var strided = Arnoldi.Solve((now, next) => Repeat(now, next, weightOfA: 0.5), starts, space => space.Dominant());
        return [.. pairs.Zip(strided, (pair, other) => pair ?? Unstrided(other))];

        // An eigenvalue λ of A has become ((1 + λ) / 2)ᵐ.
        static Eigenpair? Unstrided(Eigenpair? pair) =>
            pair is null ? null : new(2 * Math.Pow(pair.Value, 1.0 / Stride) - 1, pair.Vector);
    }

    /// <summary>
    /// The years (I − A)⁻¹ b that individuals b spend in each class, where A is survival; null where it did not converge.
    /// </summary>
    public Lifetime?[] Lifetimes(double[][] starts)
    {
        var lifetimes = Arnoldi.Solve(multiply, starts, space => LifetimeOf(space, LeastMortality));
        if (!MayHaveRunOut(lifetimes, starts))
        {
            return lifetimes;
        }

        // (I − A)⁻¹ b = (I − Aᵐ)⁻¹ (b + Ab + … + Aᵐ⁻¹b)
        var sums = Copy(starts);
        var power = Copy(starts);
        for (var year = 1; year < Stride; year++)
        {
            multiply(Copy(power), power);
            foreach (var (sum, term) in sums.Zip(power))
            {
                TensorPrimitives.Add<double>(sum, term, sum);
            }
        }

        var strided = Arnoldi.Solve(
            (now, next) => Repeat(now, next, weightOfA: 1),
            sums,
            space => LifetimeOf(space, Stride * LeastMortality)
        );
        return [.. lifetimes.Zip(strided, (lifetime, other) => lifetime ?? other)];
    }

    /// <summary>A short vector's space is complete well within the steps, so its failure has another cause.</summary>
    private static bool MayHaveRunOut(object?[] answers, double[][] starts) => answers.Contains(null) && starts[0].Length > 100;

    private static double[][] Copy(double[][] vectors) => Array.ConvertAll(vectors, vector => vector.ToArray());

    private static Lifetime? LifetimeOf(KrylovSpace space, double leastLoss)
    {
        if (!space.MayHaveRootAbove(1 - leastLoss))
        {
            return space.Accumulated() is { } years ? new Lifetime(years) : null;
        }

        return space.IsComplete || space.Dominant()?.Value > 1 - leastLoss ? new Lifetime(null) : null;
    }

    /// <summary>The product with ((1 − w) I + w A) to the power of the stride.</summary>
    private void Repeat(double[][] now, double[][] next, double weightOfA)
    {
        var current = Copy(now);
        for (var year = 0; year < Stride; year++)
        {
            multiply(current, next);
            foreach (var (before, after) in current.Zip(next))
            {
                TensorPrimitives.Lerp<double>(before, after, weightOfA, after);
                after.CopyTo(before, 0);
            }
        }
    }
}

/// <summary>How some individuals spend the rest of their lives.</summary>
/// <param name="Years">The years that they spend in each class; null where some never die.</param>
internal sealed record Lifetime(double[]? Years);
