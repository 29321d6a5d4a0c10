using System.Numerics.Tensors;
using Quadrat.Analyses.Projection.Kernels;
using Quadrat.Analyses.Projection.Terms;

namespace Quadrat.Analyses.Projection.Demography;

/// <summary>
/// Where a population founded by recruits settles in a constant environment. What is undefined is filled with NaN.
/// </summary>
internal sealed class StableState
{
    public StableState(Kernel<double> kernel)
    {
        Kernel = kernel;
        Lots = new Balancing(kernel);
        Founders = [.. kernel.Scenarios.Select(FoundersOf)];
        var pairs = new MatrixSolver(Lots.Forward(kernel)).Dominant([.. Founders.Select(Lots.InLots)]);
        Lambda = [.. pairs.Select(pair => pair?.Value ?? double.NaN)];
        double[][] rough =
        [
            .. pairs.Select((pair, scenario) => pair is null ? Filled(double.NaN) : Lots.InIndividuals(pair.Vector, scenario)),
        ];

        // One more year gives the rarest classes the relative accuracy of the common ones that they come from.
        var refined = kernel.Project(rough);
        Structure = [.. Lambda.Select((lambda, scenario) => Shares(lambda > 1e-6 ? refined[scenario] : rough[scenario]))];
    }

    public Kernel<double> Kernel { get; }

    public Balancing Lots { get; }

    /// <summary>Where each scenario's recruits arrive, however many or few they are. Each sums to 1.</summary>
    public double[][] Founders { get; }

    /// <summary>The growth rate λ of each scenario.</summary>
    public double[] Lambda { get; }

    /// <summary>Each scenario's right eigenvector w, summing to 1.</summary>
    public double[][] Structure { get; }

    /// <summary>
    /// Each scenario's left eigenvector v, with v·w = 1. It is undefined where classes that recruits never reach outlast the
    /// rest, since the two eigenvalues then differ.
    /// </summary>
    public double[][] ReproductiveValue => field ??= FindReproductiveValues();

    /// <summary>The average recruit of each stable population, or of its founders where it has none. Each sums to 1.</summary>
    public double[][] Recruits => field ??= FindRecruits();

    /// <summary>vᵀ K w / vᵀ w for each scenario: the λ that a changed kernel has, to first order.</summary>
    public static double[] Weighted(double[][] values, Kernel<double> kernel, double[][] structures)
    {
        var next = kernel.Project(structures);
        return
        [
            .. values.Select((v, i) => TensorPrimitives.Dot<double>(v, next[i]) / TensorPrimitives.Dot<double>(v, structures[i])),
        ];
    }

    private static double[] Shares(double[] numbers)
    {
        TensorPrimitives.Max<double>(numbers, 0, numbers);
        TensorPrimitives.Divide(numbers, TensorPrimitives.Sum<double>(numbers), numbers);
        return numbers;
    }

    private double[][] FindReproductiveValues()
    {
        double[][] starts = [.. Kernel.Scenarios.Select(_ => Filled(1))];
        var leftPairs = new MatrixSolver(Lots.Backward(Kernel)).Dominant(starts);
        return [.. leftPairs.Select(ValueOf)];
    }

    private double[][] FindRecruits()
    {
        var recruits = Kernel.Only(Flows.Recruitment).Project(Structure);
        return
        [
            .. recruits.Zip(Founders, (own, founders) => TensorPrimitives.Sum<double>(own) > 1e-200 ? Shares(own) : founders),
        ];
    }

    private double[] FoundersOf(Route[] routes)
    {
        var founders = Filled(0);
        foreach (var route in routes.Where(route => route.Flows.HasFlag(Flows.Recruitment)))
        {
            var amounts = Kernel.Values.Numbers(route.Amount);
            for (var age = 0; age < route.From.Ages; age++)
            {
                AddArrivals(route, age, amounts, founders.AsSpan(route.To.StartOf(route.AgeOnArrival(age)), route.To.Bins));
            }
        }

        return Shares(TensorPrimitives.Sum<double>(founders) > 0 ? founders : Filled(1));
    }

    /// <summary>Where offspring take after their parents, those of a few sizes spread over the mesh stand for all.</summary>
    private void AddArrivals(Route route, int age, double[] amounts, Span<double> arrivals)
    {
        if (route.Sizes?.In(Kernel.Values)[age] is not { } sizes)
        {
            TensorPrimitives.Add<double>(arrivals, 1.0 / arrivals.Length, arrivals);
            return;
        }

        var bins = route.From.Bins;
        var fertile = Enumerable.Range(0, bins).Where(bin => amounts.At(age * bins + bin) > 0).DefaultIfEmpty(bins / 2).ToList();
        int[] parents = sizes.FollowsSize ? [fertile[0], fertile[fertile.Count / 2], fertile[^1]] : [0];
        foreach (var parent in parents)
        {
            TensorPrimitives.Add<double>(arrivals, sizes.SharesFrom(parent), arrivals);
        }
    }

    private double[] ValueOf(Eigenpair? left, int scenario)
    {
        if (left is null || !(Math.Abs(left.Value - Lambda[scenario]) <= 1e-6 * Lambda[scenario]))
        {
            return Filled(double.NaN);
        }

        // The worth of one individual is that of a lot over the number in it.
        var values = Lots.InLots(left.Vector, scenario);
        TensorPrimitives.Divide(values, TensorPrimitives.Dot<double>(values, Structure[scenario]), values);
        return values;
    }

    private double[] Filled(double value)
    {
        var filled = new double[Kernel.Layout.Length];
        Array.Fill(filled, value);
        return filled;
    }
}
