using System.Numerics;
using System.Numerics.Tensors;
using Quadrat.Analyses.Projection.Terms;

namespace Quadrat.Analyses.Projection.Kernels;

/// <summary>
/// One year's projection K = U + F of several scenarios' populations at once, in the precision of <typeparamref name="T"/>.
/// It is a list of moves between blocks of classes, and never a dense matrix.
/// </summary>
internal sealed class Kernel<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private static readonly T[] OneBin = [T.One];

    private readonly List<Move<T>> _direct = [];
    private readonly List<MatrixMoves<T>> _throughMatrices;
    private readonly List<Move<T>> _moves = [];
    private readonly Dictionary<(double[] Values, int Age, int Bins), T[]> _rounded = [];

    /// <param name="scenarios">The routes of each scenario.</param>
    public Kernel(ClassLayout layout, IReadOnlyList<Route[]> scenarios, RateValues values)
    {
        Layout = layout;
        Scenarios = scenarios;
        Values = values;
        var byMatrix = new OrderedDictionary<ArrivalSizes, List<Move<T>>>();
        foreach (var (scenario, routes) in scenarios.Index())
        {
            foreach (var route in routes)
            {
                AddMoves(scenario, route, byMatrix);
            }
        }

        _throughMatrices = [.. byMatrix.Select(shared => new MatrixMoves<T>(shared.Key, [.. shared.Value]))];
    }

    public ClassLayout Layout { get; }

    public IReadOnlyList<Route[]> Scenarios { get; }

    public RateValues Values { get; }

    public IReadOnlyList<Move<T>> Moves => _moves;

    public static T[] Rounded(ReadOnlySpan<double> values)
    {
        var rounded = new T[values.Length];
        TensorPrimitives.ConvertTruncating<double, T>(values, rounded);
        return rounded;
    }

    /// <summary>An empty population for each scenario.</summary>
    public T[][] NewPopulations() => [.. Scenarios.Select(_ => new T[Layout.Length])];

    /// <summary>The kernel of some flows alone, such as U.</summary>
    public Kernel<T> Only(Flows flows) =>
        new(Layout, [.. Scenarios.Select(routes => Array.FindAll(routes, route => (route.Flows & flows) != 0))], Values);

    /// <summary>next = K now.</summary>
    public void Project(T[][] now, T[][] next)
    {
        Clear(next);
        foreach (var moves in _throughMatrices)
        {
            moves.AddForward(now, next);
        }

        foreach (var move in _direct)
        {
            move.AddForward(now, next);
        }
    }

    public T[][] Project(T[][] now)
    {
        var next = NewPopulations();
        Project(now, next);
        return next;
    }

    /// <summary>now = Kᵀ next: what each class is worth, given the worth of each class a year later.</summary>
    public void ProjectBack(T[][] next, T[][] now)
    {
        Clear(now);
        foreach (var moves in _throughMatrices)
        {
            moves.AddBackward(next, now);
        }

        foreach (var move in _direct)
        {
            move.AddBackward(next, now);
        }
    }

    private static void Clear(T[][] populations)
    {
        foreach (var population in populations)
        {
            Array.Clear(population);
        }
    }

    /// <summary>The values for one age's bins. Moves with the same values share them, which keeps them in the cache.</summary>
    private T[] InPrecision(double[] values, int age, int bins)
    {
        if (values.Length == bins && values is T[] same)
        {
            return same;
        }

        var key = (values, values.Length == 1 ? 0 : age, bins);
        if (!_rounded.TryGetValue(key, out var rounded))
        {
            rounded =
                values.Length == 1
                    ? [.. Enumerable.Repeat(T.CreateTruncating(values[0]), bins)]
                    : Rounded(values.AsSpan(age * bins, bins));
            _rounded[key] = rounded;
        }

        return rounded;
    }

    private void AddMoves(int scenario, Route route, OrderedDictionary<ArrivalSizes, List<Move<T>>> byMatrix)
    {
        var amounts = Values.Numbers(route.Amount);
        var sizesByAge = route.Sizes?.In(Values);
        var bins = route.From.Bins;
        for (var age = 0; age < route.From.Ages; age++)
        {
            var sizes = sizesByAge?[age];
            if (sizes is { HasGaps: true } && !Values.IsNudged)
            {
                RefuseGaps(route, age, sizes, amounts);
            }

            // Arrivals that ignore the size at departure are one vector of shares. Others need a matrix, or keep their size.
            var shares =
                route.To.Mesh is null ? OneBin
                : sizes is { FollowsSize: false } ? InPrecision(sizes.Shares, 0, route.To.Bins)
                : null;
            var ofAge = InPrecision(amounts, age, bins);
            var arrivalStart = route.To.StartOf(route.AgeOnArrival(age));
            var move = new Move<T>(scenario, route.Flows, route.From.StartOf(age), arrivalStart, route.To.Bins, ofAge, shares);
            _moves.Add(move);
            if (sizes is { FollowsSize: true })
            {
                byMatrix.TryAdd(sizes, []);
                byMatrix[sizes].Add(move);
            }
            else
            {
                _direct.Add(move);
            }
        }
    }

    private void RefuseGaps(Route route, int age, ArrivalSizes sizes, double[] amounts)
    {
        for (var bin = 0; bin < route.From.Bins; bin++)
        {
            var index = age * route.From.Bins + bin;
            if (amounts.At(index) > 0 && sizes.GapAt(bin) is { } gap)
            {
                throw route.Transition.Size!.Place.Mistake(
                    $"From {route.From.Describe(index)}{Values.Circumstances}, the size on arrival has no distribution: {gap}. "
                        + "Check it, and size_range."
                );
            }
        }
    }
}
