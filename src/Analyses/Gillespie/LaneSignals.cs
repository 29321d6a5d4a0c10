using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Quadrat.Analyses.Gillespie;

/// <summary>Finds the lanes that need attention after a step. Signals are read as integers, since 0.0 has no bit set.</summary>
internal static class LaneSignals
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool HasAny(Span<double> signals)
    {
        var vectors = MemoryMarshal.Cast<double, Vector512<long>>(signals);
        var any = Vector512<long>.Zero;
        foreach (var vector in vectors)
        {
            any |= vector;
        }

        var rest = MemoryMarshal.Cast<double, long>(signals[(vectors.Length * Vector512<long>.Count)..]);
        return any != Vector512<long>.Zero || rest.ContainsAnyExcept(0);
    }

    /// <summary>The last lane with a signal; −1 if there is none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Last(Span<double> signals) => MemoryMarshal.Cast<double, long>(signals).LastIndexOfAnyExcept(0);
}
