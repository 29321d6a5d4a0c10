using Quadrat.Core.Tables;

namespace Quadrat.Ingest.ReaderLogs;

/// <summary>Successive rows of one log. Times are seconds since 1970.</summary>
public sealed class ReadBatch(Table table)
{
    private readonly NumberColumn _times = (NumberColumn)table[LogReading.Time];
    private readonly NumberColumn _lines = (NumberColumn)table[Table.LineColumn];
    private readonly NumberColumn? _rewards = table.Has(LogReading.Reward) ? (NumberColumn)table[LogReading.Reward] : null;

    public int Count => table.RowCount;

    public TextColumn Tags { get; } = (TextColumn)table[LogReading.Tag];

    public TextColumn Readers { get; } = (TextColumn)table[LogReading.Reader];

    public ReadOnlySpan<double> Times => _times.Values;

    public ReadOnlySpan<double> Lines => _lines.Values;

    /// <summary>NaN where the log has none.</summary>
    public double Reward(int row) => _rewards?.Values[row] ?? double.NaN;

    /// <summary>False for a row whose tag, reader or time could not be read.</summary>
    public bool IsComplete(int row) => !Tags.IsMissing(row) && !Readers.IsMissing(row) && !_times.IsMissing(row);
}
