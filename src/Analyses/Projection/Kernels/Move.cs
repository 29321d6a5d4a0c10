using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace Quadrat.Analyses.Projection.Kernels;

/// <summary>A route out of the bins of one age, in one scenario's population.</summary>
/// <param name="From">Where the bins of departure start in the population.</param>
/// <param name="To">Where the bins of arrival start.</param>
/// <param name="Amounts">The chance of surviving, or the number produced, for each bin of departure.</param>
/// <param name="Shares">The share that arrives in each bin, where that ignores the size at departure.</param>
internal sealed record Move<T>(int Scenario, Flows Flows, int From, int To, int ToBins, T[] Amounts, T[]? Shares)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public Span<T> Departures(T[][] populations) => populations[Scenario].AsSpan(From, Amounts.Length);

    public Span<T> Arrivals(T[][] populations) => populations[Scenario].AsSpan(To, ToBins);

    public bool DepartsLike(Move<T> other) => Scenario == other.Scenario && From == other.From && Amounts == other.Amounts;

    /// <summary>Adds the arrivals of a move that needs no matrix: one of rank one, or one that keeps sizes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddForward(T[][] now, T[][] next)
    {
        var arrivals = Arrivals(next);
        if (Shares is null)
        {
            TensorPrimitives.MultiplyAdd<T>(Amounts, Departures(now), arrivals, arrivals);
            return;
        }

        BinArithmetic<T>.AddScaled(Shares, BinArithmetic<T>.Dot(Amounts, Departures(now)), arrivals);
    }

    /// <summary>The transpose of <see cref="AddForward"/>.</summary>
    public void AddBackward(T[][] next, T[][] now)
    {
        var departures = Departures(now);
        if (Shares is null)
        {
            TensorPrimitives.MultiplyAdd<T>(Amounts, Arrivals(next), departures, departures);
        }
        else
        {
            BinArithmetic<T>.AddScaled(Amounts, BinArithmetic<T>.Dot(Shares, Arrivals(next)), departures);
        }
    }
}
