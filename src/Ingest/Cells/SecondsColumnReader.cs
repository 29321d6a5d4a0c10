using Quadrat.Core.Tables;

namespace Quadrat.Ingest.Cells;

/// <summary>Stores times as seconds since 1970, which takes a tenth of the memory that distinct texts do.</summary>
internal sealed class SecondsColumnReader(DeclaredColumn declared, int mostRows, DateReader dates, TimeZoneInfo? zone)
    : ColumnReader(declared)
{
    private readonly double[] _seconds = GC.AllocateUninitializedArray<double>(mostRows);

    public static double Seconds(DateTime time) => (time - DateTime.UnixEpoch).TotalSeconds;

    public override CellFault? Store(int row, ReadOnlySpan<char> text, bool isStandard)
    {
        var time = default(DateTime);
        var fault = Declared.MeansMissing(text)
            ? CellFault.Missing
            : CellFault.Unreadable(dates.Read(text, out time, out var offset) ?? TimeZones.ToUtc(ref time, offset, zone));
        _seconds[row] = fault is null ? Seconds(time) : double.NaN;
        return fault;
    }

    public override Column Build(int rows) => new NumberColumn(Declared.Name, _seconds.AsMemory(0, rows));
}
