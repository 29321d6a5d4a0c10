using Quadrat.Core.Stages;

namespace Quadrat.Core.Tests.Stages;

public class WorkTests
{
    [Fact]
    public void Idle_processors_share_the_work_and_are_given_back()
    {
        using var idle = new SemaphoreSlim(3);
        using var allAtWork = new Barrier(4);
        var squares = new Work(idle).Map(100, index =>
            index >= 4 || allAtWork.SignalAndWait(TimeSpan.FromMinutes(1)) ? index * index : -1
        );
        Assert.Equal(Enumerable.Range(0, 100).Select(index => index * index), squares);
        Assert.Equal(3, idle.CurrentCount);
    }

    [Fact]
    public void The_failure_with_the_lowest_index_is_the_one_thrown()
    {
        using var idle = new SemaphoreSlim(3);
        var failure = Assert.Throws<InvalidOperationException>(() =>
            new Work(idle).Map(50, index => index < 7 ? index : throw new InvalidOperationException($"{index}"))
        );
        Assert.Equal("7", failure.Message);
    }

    [Fact]
    public void An_interrupt_stops_at_the_next_report_of_progress() =>
        Assert.Throws<OperationCanceledException>(() =>
            new Work(cancellation: new CancellationToken(canceled: true)).Progress(0.5)
        );
}
