using System.Collections.Concurrent;
using System.Diagnostics.Tracing;
using System.Reflection;
using System.Runtime.CompilerServices;

namespace Quadrat.StartupProfile;

/// <summary>Listens to the runtime for every method that it compiles in this process.</summary>
internal sealed class CompiledMethods : EventListener
{
    private const string RuntimeSource = "Microsoft-Windows-DotNETRuntime";
    private const EventKeywords CompilerEvents = (EventKeywords)0x10;

    /// <summary>Marks a method that was made while running, which no assembly holds.</summary>
    private const uint DynamicFlag = 0x1;

    private readonly ConcurrentQueue<nint> _handles = [];
    private readonly TaskCompletionSource _heardAll = new();

    /// <summary>The methods compiled so far, in order.</summary>
    public List<MethodBase> Finish()
    {
        // Events arrive late but in order, so the one for this call is the last that matters.
        MarkTheEnd();
        _heardAll.Task.WaitAsync(TimeSpan.FromMinutes(1)).Wait();
        Dispose();
        return [.. _handles.Distinct().Select(MethodOf).OfType<MethodBase>()];
    }

    protected override void OnEventSourceCreated(EventSource eventSource)
    {
        if (eventSource.Name == RuntimeSource)
        {
            EnableEvents(eventSource, EventLevel.Verbose, CompilerEvents);
        }
    }

    protected override void OnEventWritten(EventWrittenEventArgs eventData)
    {
        if (eventData.EventName?.StartsWith("MethodLoadVerbose", StringComparison.Ordinal) != true)
        {
            return;
        }

        if (Field<string>(eventData, "MethodName") == nameof(MarkTheEnd))
        {
            _heardAll.TrySetResult();
        }
        else if ((Field<uint>(eventData, "MethodFlags") & DynamicFlag) == 0)
        {
            _handles.Enqueue((nint)Field<ulong>(eventData, "MethodID"));
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void MarkTheEnd() { }

    private static T Field<T>(EventWrittenEventArgs eventData, string name) =>
        (T)eventData.Payload![eventData.PayloadNames!.IndexOf(name)]!;

    private static MethodBase? MethodOf(nint handle) =>
        MethodBase.GetMethodFromHandle(RuntimeMethodHandle.FromIntPtr(handle), declaringType: default);
}
