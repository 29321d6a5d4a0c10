using System.Numerics;
using System.Numerics.Tensors;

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

    /// <summary>Adds the arrivals of a move that needs no matrix: one of rank one, or one that keeps sizes.</summary>
    public void AddForward(T[][] now, T[][] next)
    {
        var arrivals = Arrivals(next);
        if (Shares is null)
        {
            TensorPrimitives.MultiplyAdd<T>(Amounts, Departures(now), arrivals, arrivals);
            return;
        }

        var count = Amounts.Length == 1 ? Amounts[0] * now[Scenario][From] : TensorPrimitives.Dot<T>(Amounts, Departures(now));
        if (ToBins == 1)
        {
            arrivals[0] += count;
        }
        else
        {
            TensorPrimitives.MultiplyAdd<T>(Shares, count, arrivals, arrivals);
        }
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
            TensorPrimitives.MultiplyAdd<T>(Amounts, TensorPrimitives.Dot<T>(Shares, Arrivals(next)), departures, departures);
        }
    }
}
