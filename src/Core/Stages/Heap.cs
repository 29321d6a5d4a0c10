namespace Quadrat.Core.Stages;

/// <summary>The process's memory.</summary>
public static class Heap
{
    /// <summary>
    /// Hands unreachable memory back to the system. Left to itself, the collector would keep a spent table of millions of rows
    /// while the next is built beside it.
    /// </summary>
    public static void Trim() => GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
}
