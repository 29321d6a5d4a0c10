using System.Runtime.InteropServices;
using Quadrat.Cli;
using Quadrat.Cli.Runs;

WarmUp.StartIfEdited(args);
using var interrupt = new CancellationTokenSource();
using var onInterrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop);
using var onTerminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop);
return App.Run(args, Terminal.OfThisProcess(), interrupt.Token);

// The first signal lets the run put its affairs in order; a second ends the process at once, which is also safe.
void Stop(PosixSignalContext signal)
{
    signal.Cancel = !interrupt.IsCancellationRequested;
    interrupt.Cancel();
}
