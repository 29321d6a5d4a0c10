using Quadrat.Core.Problems;
using Quadrat.Core.Stages;
using Quadrat.Core.Tables;

namespace Quadrat.Ingest.ReaderLogs;

/// <summary>One log as its cached piece holds it: counts, findings, and the reads in batches that load one at a time.</summary>
public sealed class ParsedLog
{
    private const int BatchRows = 1 << 17;

    private readonly IStageRun _run;
    private readonly PieceInput _piece;
    private readonly int _rows;

    internal ParsedLog(IStageRun run, PieceInput piece, string file)
    {
        _run = run;
        _piece = piece;
        File = file;
        var summary = run.Read(piece);
        _rows = (int)summary.Numbers("rows")[0];
        Reads = (long)summary.Numbers("reads")[0];
        UnreadableLines = (long)summary.Numbers("unreadable")[0];
    }

    public string File { get; }

    public long Reads { get; }

    public long UnreadableLines { get; }

    public IEnumerable<ReadBatch> Batches =>
        BatchStarts(_rows).Select(start => new ReadBatch(_run.Read(_piece, BatchName(start))));

    internal IReadOnlyList<Finding> Findings => _run.FindingsOf(_piece);

    internal static StageOutput Store(LogReading reading, string file)
    {
        var rows = reading.Reads.RowCount;
        var all = new ReadBatch(reading.Reads);
        var reads = Enumerable.Range(0, rows).Count(all.IsComplete);
        var summary = new TableBuilder("rows", "reads", "unreadable").Add(rows, reads, reading.UnreadableLines + rows - reads);
        var output = new StageOutput()
            .Add(StageOutput.Main, summary.Build())
            .Report(reading.Findings)
            .Report(ClockJumps.In(all, file));
        var columns = reading.Reads.Columns.Where(column => column.Name != Table.FileColumn).ToList();
        foreach (var start in BatchStarts(rows))
        {
            output.Add(
                BatchName(start),
                new Table(columns.Select(column => column.Slice(start, Math.Min(BatchRows, rows - start)))),
                false
            );
        }

        return output;
    }

    private static IEnumerable<int> BatchStarts(int rows) =>
        Enumerable.Range(0, (rows + BatchRows - 1) / BatchRows).Select(i => i * BatchRows);

    private static string BatchName(int start) => $"from_{start}";
}
