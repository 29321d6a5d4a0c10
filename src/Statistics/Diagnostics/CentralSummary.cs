using System.Buffers;
using System.Runtime.CompilerServices;
using Quadrat.Statistics.Vectors;

namespace Quadrat.Statistics.Diagnostics;

/// <summary>
/// The mean, sd and central interval of a <see cref="DrawSummary"/>, found without sorting all the draws. With thousands of group
/// effects, the sorting would take as long as the sampling.
/// </summary>
internal readonly record struct CentralSummary(double Mean, double Sd, double Lower, double Upper)
{
    /// <param name="draws">Two or more, none of them NaN.</param>
    /// <param name="mass">The probability inside the interval.</param>
    [MethodImpl(Lanes.Hot)]
    public static CentralSummary Of(ReadOnlySpan<double> draws, double mass)
    {
        var sum = 0.0;
        foreach (var draw in draws)
        {
            sum += draw;
        }

        var mean = sum / draws.Length;
        var squares = 0.0;
        foreach (var draw in draws)
        {
            squares += (draw - mean) * (draw - mean);
        }

        var sd = Math.Sqrt(squares / (draws.Length - 1));
        var rank = (draws.Length - 1) * (1 - mass) / 2;

        // A tenth of a normal sample lies beyond 1.3 sd on each side, which is mostly enough to hold the quantile.
        var lower = LowQuantile(draws, sign: 1, rank, likelyAbove: mean - 1.3 * sd);
        var upper = -LowQuantile(draws, sign: -1, rank, likelyAbove: -mean - 1.3 * sd);
        return new CentralSummary(mean, sd, lower, upper);
    }

    /// <summary>
    /// R's default quantile of sign × draws, at a rank from 0. Only the draws below a guess are sorted, if they suffice.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    private static double LowQuantile(ReadOnlySpan<double> draws, double sign, double rank, double likelyAbove)
    {
        var tail = ArrayPool<double>.Shared.Rent(draws.Length);
        var count = 0;
        foreach (var draw in draws)
        {
            // Every draw is written and only some are kept, since a branch here would often be mispredicted.
            tail[count] = sign * draw;
            count += sign * draw > likelyAbove ? 0 : 1;
        }

        var below = (int)rank;
        var isEnough = count > below + 1 || count == draws.Length;
        tail.AsSpan(0, count).Sort();
        var quantile = isEnough ? tail[below] + (rank - below) * (tail[below + 1] - tail[below]) : double.NaN;
        ArrayPool<double>.Shared.Return(tail);
        return isEnough ? quantile : LowQuantile(draws, sign, rank, double.PositiveInfinity);
    }
}
