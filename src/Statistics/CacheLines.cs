using System.Runtime.InteropServices;

namespace Quadrat.Statistics;

/// <summary>Memory that starts on a cache line, so that no vector straddles two.</summary>
internal static class CacheLines
{
    /// <summary>The doubles in a line, and in the widest vector.</summary>
    public const int Width = 8;

    public static ArraySegment<double> Allocate(int length)
    {
        var cells = GC.AllocateArray<double>(length + Width, pinned: true);
        return new(cells, (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(cells, 0) / sizeof(double) & (Width - 1)), length);
    }
}
