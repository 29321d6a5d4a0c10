using Quadrat.Core.Problems;
using Quadrat.Core.Tables;
using Quadrat.Ingest.Sources;

namespace Quadrat.Ingest.Corrections;

/// <summary>The corrections to one source.</summary>
internal sealed record CorrectionList(string Path, string Stage, Source Source, IReadOnlyList<Correction> Items)
{
    /// <summary>A sentence that says how to correct a cell of this row.</summary>
    public string Advice(RawRow row)
    {
        var key = Source.Columns.Zip(row.Texts()).Where(cell => cell.First.IsKey).ToList();
        var name =
            key.Count == 0 || key.Exists(cell => cell.Second.Length is 0 or > 60 || cell.Second.Contains(';'))
                ? $"{Table.LineColumn}={row.Line}"
                : string.Join("; ", key.Select(cell => $"{cell.First.Name}={cell.Second}"));
        return $"Fix it in {Path} (table {Stage}, row {name}).";
    }

    /// <summary>A warning for each correction that changed nothing, and for each that changed several rows.</summary>
    public IEnumerable<Finding> Doubts(Table applied)
    {
        var uses = applied.Numbers(Corrector.LineInTable).ToLookup(line => (int)line);
        return Items
            .Where(correction => uses[correction.Line].Count() != 1)
            .Select(doubtful => uses[doubtful.Line].Count() is > 0 and var rows ? Broad(doubtful, rows) : Stale(doubtful));
    }

    private Finding Broad(Correction correction, int rows) =>
        new(
            Severity.Warning,
            "broad correction",
            $"This correction changed {rows} rows of {Stage}. If it is meant for one, add {Table.LineColumn} to its row.",
            Path,
            correction.Line
        );

    private Finding Stale(Correction correction)
    {
        var cell =
            correction.Column == Correction.WholeRow
                ? ""
                : $" with {Source.Columns[correction.Column].Name} \"{correction.Old}\"";
        return new(
            Severity.Warning,
            "stale correction",
            $"No row of {Stage} has {correction.Row}{cell}, so nothing was changed. If the file is mended, remove this line.",
            Path,
            correction.Line
        );
    }
}
