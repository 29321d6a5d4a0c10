using Quadrat.Core.Tables;

namespace Quadrat.Ingest.Cells;

/// <summary>Stores times as seconds since 1970, which takes a tenth of the memory that distinct texts do.</summary>
internal sealed class SecondsColumnReader(DeclaredColumn declared, int mostRows, DateCells cells) : ColumnReader(declared)
{
    private readonly double[] _seconds = GC.AllocateUninitializedArray<double>(mostRows);

    public static double Seconds(DateTime time) => (time - DateTime.UnixEpoch).TotalSeconds;

    public override CellFault? Store(int row, ReadOnlySpan<char> text, CellOrigin origin)
    {
        var time = default(DateTime);
        var fault = Declared.MeansMissing(text) ? CellFault.Missing : cells.Read(row, text, origin, out time, out _);
        _seconds[row] = fault is null ? Seconds(time) : double.NaN;
        return fault;
    }

    public override Column Build(int rows) => new NumberColumn(Declared.Name, _seconds.AsMemory(0, rows));

    public override IEnumerable<ColumnDoubt> Doubts(int rows) => cells.Doubts.All();
}
